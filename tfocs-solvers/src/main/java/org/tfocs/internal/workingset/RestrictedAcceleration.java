package org.tfocs.internal.workingset;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Checkpoint;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.accelerated.Accelerated;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.Task;

/**
 * Auslender and Teboulle's method on the working set's columns. It needs only the loss's gradient
 * and h's prox. If the loss has taken in terms, their multipliers move as it goes.
 */
final class RestrictedAcceleration implements SubproblemSolver {
  /**
   * Iterations without a new least movement, beyond those it took to get there, that end a solve.
   */
  private static final int PATIENCE = 100;

  /** The share of the violation that products in single precision can be trusted to reach. */
  private static final double ROUNDED = 1e-6;

  /** The steps that it may take where another route could well be quicker. */
  private static final int MOST_CONTESTED_STEPS = 1500;

  private final Task task;
  private final SmoothKernel loss;
  private final BlockPenalty penalty;
  private final @Nullable Multipliers multipliers;
  private final Iterate point;
  private final WorkingSetCache cache;
  private final FlopBudget flops;
  private @Nullable Restriction current;

  private int iterations;

  /** The first movement about the current point. */
  private double opening;

  private int steps;
  private int contestedSteps;
  private double lipschitz = Double.NaN;

  private record Restriction(
      WorkingSet set, RestrictedMap map, RestrictedPenalty penalty, Accelerated method) {}

  RestrictedAcceleration(
      Task task,
      SmoothKernel loss,
      BlockPenalty penalty,
      @Nullable Multipliers multipliers,
      Iterate point,
      WorkingSetCache cache) {
    this.cache = cache;
    this.task = task;
    this.loss = loss;
    this.penalty = penalty;
    this.multipliers = multipliers;
    this.point = point;
    this.flops = cache.flops;
  }

  /** Returns the steps on all sets so far. */
  int steps() {
    return steps;
  }

  /** Returns the L of the last solve, if there was one. */
  OptionalDouble lipschitz() {
    return Double.isNaN(lipschitz) ? OptionalDouble.empty() : OptionalDouble.of(lipschitz);
  }

  /**
   * Returns whether it should run on a set. On most of the columns only a dense copy gains, by its
   * single precision. There, and with terms, the general routes have more to offer once it proves
   * slow.
   */
  boolean suits(WorkingSet set) {
    return contestedSteps < MOST_CONTESTED_STEPS
        && (!isMost(set) || (set.submatrix.isDense() && point.x.length >= Layout.WIDE));
  }

  private boolean isMost(WorkingSet set) {
    return 3L * set.size() > 2L * point.x.length;
  }

  @Override
  public Ending improve(WorkingSet set, double violation, InnerTolerance tolerance) {
    if (!suits(set)) {
      return Ending.FAILED;
    }
    Restriction on = current != null && set.equals(current.set) ? current : start(set);
    descend(on, violation, tolerance);
    on.method.propose(new double[set.size()]);
    lipschitz = on.method.lipschitz();
    // A solve that was cut short goes on with its momentum, while it has digits left about the same
    // point.
    current = flops.left() <= 0 && on.method.movement() > 1e3 * ROUNDED * opening ? on : null;
    if (on.penalty.hasLeaked()) {
      return Ending.FAILED;
    }
    set.scatter(on.penalty.last, point.x);
    return Ending.MOVED;
  }

  private void descend(Restriction on, double violation, InnerTolerance tolerance) {
    Accelerated method = on.method;
    if (multipliers != null) {
      multipliers.begin(on.set, tolerance.at(flops) == tolerance.target());
    }
    double first = 0;
    double least = Double.POSITIVE_INFINITY;
    int leastAt = iterations;
    do {
      Checkpoint.pass();
      method.step();
      iterations++;
      steps++;
      contestedSteps += isMost(on.set) || multipliers != null ? 1 : 0;
      flops.add(2 * on.map.cost() + FlopBudget.CALL * (on.set.size() + point.image.length));
      double movement = method.movement();
      if (movement < least) {
        least = movement;
        leastAt = iterations;
      }
      // The movement is in other units and another norm than the violation, but shrinks with it.
      first = first > 0 ? first : movement;
      opening = opening > 0 ? opening : movement;
      double goal = Math.max(tolerance.at(flops), ROUNDED * violation);
      double enough = Math.max(ROUNDED * opening, first * Math.min(0.5, goal / violation));
      if (movement <= enough
          && (multipliers == null
              || point.scale
                      * multipliers.residual(method.lossGradient(), Vectors.norm(on.penalty.last))
                  <= goal)) {
        return;
      }
      if (multipliers != null && multipliers.isRoundOver(movement, enough, method.lossGradient())) {
        if (!multipliers.advance(method.lossGradient())) {
          return;
        }
        method.resume(1);
        least = Double.POSITIVE_INFINITY;
      }
    } while (flops.left() > 0
        && suits(on.set)
        && iterations < 2L * leastAt + PATIENCE
        && !on.penalty.hasLeaked());
  }

  private Restriction start(WorkingSet set) {
    RestrictedPenalty h = new RestrictedPenalty(penalty, set, point.x);
    RestrictedMap map = new RestrictedMap(set, point, cache.rounded(), h::evenOut);
    double[] x = new double[set.size()];
    Composite restricted =
        new Composite(loss, new BoundMap(map, x.length, point.image.length), h, List.of());

    iterations = 0;
    opening = 0;
    return new Restriction(
        set,
        map,
        h,
        new Accelerated(
            restricted, Algorithm.AT, task.options(), x, multipliers == null, task.counter()));
  }

  /** Hears that another solver has moved x. */
  void forget() {
    current = null;
  }
}
