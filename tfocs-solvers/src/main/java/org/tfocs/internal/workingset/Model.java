package org.tfocs.internal.workingset;

/**
 * The quadratic q(d) = ⟨g, d⟩ + ½⟨d, Gd⟩ that stands for the loss on the working set, with a
 * current d that is moved one position at a time.
 */
interface Model {
  /** Sets g, and d = 0. */
  void restart(double[] gradient);

  /** Returns ∂q at the current d. */
  double slope(int position);

  /** Adds to one entry of d. */
  void move(int position, double change);

  /** Returns a bound on the eigenvalues of G's diagonal block on these positions. */
  double curvature(int from, int to);

  /** Returns the work of a sweep that takes this many slopes and moves. */
  double sweepCost(int visits, int moves);
}
