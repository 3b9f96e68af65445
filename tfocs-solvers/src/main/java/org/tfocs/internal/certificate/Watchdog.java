package org.tfocs.internal.certificate;

import org.tfocs.Status;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.Breakdown;
import org.tfocs.internal.Candidate;
import org.tfocs.internal.Task;

/** Ends a run that is going nowhere: its candidates stand still, or run off along a ray. */
public final class Watchdog {
  /** Iterations without motion that make a stall: enough for L to fall by 45 orders. */
  private static final int PATIENCE = 1000;

  private static final double STILL = 1e-14;

  /** A gradient this small is about to underflow, and would then pass for an exact zero. */
  private static final double FADED = 1e-120;

  private final Task task;
  private final Candidate resting;
  private final Candidate previous;
  private int restingSince;
  private int previousAt;
  private double bestError = Double.POSITIVE_INFINITY;
  private double previousError = Double.POSITIVE_INFINITY;

  /** Creates the watchdog of a task. */
  public Watchdog(Task task) {
    this.task = task;
    this.resting = new Candidate(task.problem());
    this.previous = new Candidate(task.problem());
  }

  /**
   * Looks at a refused candidate.
   *
   * @throws Breakdown if the run has stalled, or the problem is infeasible or unbounded
   */
  public void inspect(int iteration, Candidate point, Verdict verdict) {
    boolean fades = verdict.steepness() > 0 && verdict.steepness() < FADED;
    if (fades && Vectors.norm(point.x()) > Math.max(Vectors.norm(resting.x()), 1e50 * FADED)) {
      throw new Breakdown(Status.STALLED, "The gradient fades as x grows: no minimum is attained.");
    }
    boolean moved =
        Vectors.distance(point.x(), resting.x()) > STILL * Vectors.norm(point.x())
            || point.dualDistance(resting) > STILL * point.dualNorm();
    if (moved || verdict.error() < bestError / 2) {
      resting.setWhereSizesAgree(point);
      restingSince = iteration;
      bestError = Math.min(bestError, verdict.error());
    } else if (iteration - restingSince >= PATIENCE) {
      throw new Breakdown(Status.STALLED, "The iterates stopped moving.");
    }

    if (iteration - previousAt >= 30) {
      if (previousAt > 0 && verdict.error() > previousError / 2) {
        lookForRays(point, verdict);
      }
      previous.setWhereSizesAgree(point);
      previousAt = iteration;
      previousError = verdict.error();
    }
  }

  private void lookForRays(Candidate point, Verdict verdict) {
    if (point.dualNorm() > 1.02 * previous.dualNorm()
        && Separation.provesInfeasible(task, previous, point)) {
      throw new Breakdown(Status.INFEASIBLE, "A hyperplane separates the constraints.");
    }
    if (Vectors.norm(point.x()) > 1.02 * Vectors.norm(previous.x())
        && !Double.isInfinite(verdict.objective())
        && Recession.provesUnbounded(task, previous, point, verdict.steepness())) {
      throw new Breakdown(Status.UNBOUNDED, "The objective improves without end along a ray.");
    }
  }
}
