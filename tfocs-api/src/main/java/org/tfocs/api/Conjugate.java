package org.tfocs.api;

/**
 * The capability of a convex function f whose conjugate f*(y) = sup ⟨x, y⟩ − f(x) has a known
 * value, which gives a duality gap.
 */
@FunctionalInterface
public interface Conjugate {
  /** Returns f*(y), which is +∞ outside its domain. A miss by rounding counts as inside. */
  double value(double[] y);

  /**
   * Returns the largest s in (0, 1] known to put sy in the domain of f*, or 0 if none is known. For
   * λ‖x‖₁ it is min(1, λ/‖y‖∞). A solver has no gap at a point where this is 0.
   */
  default double feasibleScale(double[] y) {
    return value(y) < Double.POSITIVE_INFINITY ? 1 : 0;
  }
}
