package org.tfocs;

/** Why a solve ended. */
public enum Status {
  /**
   * The relative optimality residual is under the tolerance, and so is the relative duality gap
   * where there is one. If the problem is not convex, that shows a stationary point.
   */
  CONVERGED,
  /** The iterations ran out first. */
  ITERATION_LIMIT,
  /** The time ran out first. */
  TIME_LIMIT,
  /** A listener, an interrupt or {@link StoppingRule#SMALL_STEP} ended the run first. */
  STOPPED,
  /** The iterates stopped moving short of the tolerance, as when it is below the rounding error. */
  STALLED,
  /** A separating hyperplane shows that no point meets the constraints. */
  INFEASIBLE,
  /**
   * A feasible point, and a ray from it within the constraints, show that the objective has no
   * bound.
   */
  UNBOUNDED,
  /** An operator returned NaN or contradicted itself, or the iterates overflowed. */
  NUMERICAL_FAILURE
}
