package org.tfocs.api;

/** The capability of a smooth function f(x) = Σ fᵢ(xᵢ), which allows Newton steps. */
@FunctionalInterface
public interface DiagonalHessian {
  /** Writes each fᵢ″(xᵢ) into {@code out}; where it jumps, the value on either side. */
  void secondDerivatives(double[] x, double[] out);
}
