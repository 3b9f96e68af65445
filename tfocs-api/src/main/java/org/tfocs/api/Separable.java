package org.tfocs.api;

import java.util.Optional;

/** The capability of a prox function h(x) = Σ hᵢ(xᵢ), which allows working sets. */
public interface Separable {
  /** Returns hᵢ(x), where i is a flat row-major index. */
  double value(int i, double x);

  /** Returns argmin hᵢ(x) + (x − v)² / (2 step). */
  double prox(int i, double v, double step);

  /** Returns the pieces, if each hᵢ is convex and quadratic on both sides of one kink. */
  default Optional<PiecewiseQuadratic> pieces() {
    return Optional.empty();
  }
}
