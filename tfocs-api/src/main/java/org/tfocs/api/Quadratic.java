package org.tfocs.api;

import java.util.OptionalDouble;

/** The capability of a smooth function whose Hessian H is constant. */
public interface Quadratic {
  /** Writes Hd into {@code out}, which is not {@code d}. */
  void hessianTimes(double[] d, double[] out);

  /** Returns ⟨d, Hd⟩. */
  double curvature(double[] d);

  /** Returns s, if H = sI. It is 0 for a linear or constant function. */
  default OptionalDouble identityMultiple() {
    return OptionalDouble.empty();
  }
}
