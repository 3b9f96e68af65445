package org.tfocs.api;

/**
 * The capability of a separable convex function with at most one kink in each entry, which allows
 * Newton, active-set and homotopy steps. Up to a constant, and on [lower, upper],
 *
 * <pre>hᵢ(x) = (curvature / 2)(x − kink)² + (x &lt; kink ? slopeBelow : slopeAbove)(x − kink)</pre>
 *
 * <p>That covers weighted l1, the elastic net, hinge and pinball losses, and sign and box
 * constraints. The kink, slopes and curvature are finite: an infinite weight shows in the bounds.
 * The defaults describe the zero function.
 */
public interface PiecewiseQuadratic {
  /** Returns where the slope jumps. It may lie outside the bounds. */
  default double kink(int i) {
    return 0;
  }

  /** Returns the slope just below the kink. */
  default double slopeBelow(int i) {
    return 0;
  }

  /** Returns the slope just above the kink, which is at least the slope below. */
  default double slopeAbove(int i) {
    return 0;
  }

  /** Returns the second derivative, which is at least 0. */
  default double curvature(int i) {
    return 0;
  }

  /** Returns the lower end of the domain. */
  default double lower(int i) {
    return Double.NEGATIVE_INFINITY;
  }

  /** Returns the upper end of the domain. */
  default double upper(int i) {
    return Double.POSITIVE_INFINITY;
  }
}
