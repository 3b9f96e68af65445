package org.tfocs.internal.conic;

/**
 * How exactly an inner problem is solved, relative to the outer step. A fixed share does while the
 * outer residual falls. If it stops falling, x may be running along a ray, whose direction has to
 * be exact before it can be certified, so the share shrinks.
 */
final class InnerAccuracy {
  private static final int GRACE = 12;
  private static final int MOST_HALVINGS = 26;

  private static final int LONGEST_WAIT = 5000;

  private final double usual;
  private double residualThen = Double.POSITIVE_INFINITY;
  private int idle;

  InnerAccuracy(double usual) {
    this.usual = usual;
  }

  boolean isTight() {
    return idle > GRACE;
  }

  double share() {
    return Math.scalb(usual, -Math.min(Math.max(idle - GRACE, 0), MOST_HALVINGS));
  }

  /** Returns whether to wait for the end of this inner solve, as only its answer is on the ray. */
  boolean postponesCheck(int innerSteps) {
    return isTight() && innerSteps > 0 && innerSteps < LONGEST_WAIT;
  }

  /** Hears the residual μ‖x − x₀‖ of an outer step. */
  void outerStep(double residual) {
    if (Math.abs(residual - residualThen) <= 0.3 * residual && residual > 0) {
      idle++;
    } else {
      idle = 0;
      residualThen = residual;
    }
  }
}
