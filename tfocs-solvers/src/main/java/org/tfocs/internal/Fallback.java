package org.tfocs.internal;

import java.util.function.Function;
import org.tfocs.Algorithm;
import org.tfocs.Route;

/** A shortcut and then, if it gives up, a general method started from where it got to. */
public final class Fallback implements Method {
  private final Task task;
  private final Shortcut shortcut;
  private final Function<Task, Method> general;
  private Method current;
  private boolean fellBack;

  /** Starts with the shortcut. */
  public Fallback(Task task, Shortcut shortcut, Function<Task, Method> general) {
    this.task = task;
    this.shortcut = shortcut;
    this.general = general;
    this.current = shortcut;
  }

  @Override
  public void step() {
    if (!fellBack && shortcut.hasGivenUp()) {
      Candidate reached = new Candidate(task.problem());
      shortcut.propose(reached);
      boolean usable =
          reached.isFinite() && !Double.isInfinite(task.problem().objective(reached.x()));
      current = general.apply(usable ? task.from(reached) : task);
      fellBack = true;
    }
    current.step();
  }

  @Override
  public double movement() {
    return current.movement();
  }

  @Override
  public void propose(Candidate candidate) {
    current.propose(candidate);
  }

  @Override
  public double[] iterate() {
    return current.iterate();
  }

  @Override
  public Reading reading() {
    return current.reading();
  }

  @Override
  public void refused(double shortfall) {
    current.refused(shortfall);
  }

  @Override
  public Route route() {
    return current.route();
  }

  @Override
  public Algorithm algorithm() {
    return current.algorithm();
  }
}
