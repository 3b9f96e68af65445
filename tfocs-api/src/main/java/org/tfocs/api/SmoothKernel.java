package org.tfocs.api;

import java.util.Optional;

/**
 * A {@link SmoothFunction} bound to a shape, for one thread. Arrays are flat, row-major and of
 * exactly that size. A kernel neither keeps nor changes its input, and passes NaN on.
 */
public interface SmoothKernel {
  /** Returns f(x), which is +∞ outside the domain. */
  double value(double[] x);

  /**
   * Returns f(x) and, where that is finite, writes ∇f(x) into {@code gradient}, which is not {@code
   * x}.
   */
  double valueAndGradient(double[] x, double[] gradient);

  /** Returns the constant Hessian, if f is quadratic, linear or constant. */
  default Optional<Quadratic> quadratic() {
    return Optional.empty();
  }

  /** Returns the second derivatives, if f is a sum of functions of one entry each. */
  default Optional<DiagonalHessian> diagonalHessian() {
    return Optional.empty();
  }

  /**
   * Returns products with the Hessian, if they are quicker than a gradient and it is not diagonal
   * or constant.
   */
  default Optional<HessianBlocks> hessianBlocks() {
    return Optional.empty();
  }

  /** Returns f*, if its value is known. */
  default Optional<Conjugate> conjugate() {
    return Optional.empty();
  }

  /** Returns the same function as a prox kernel, if its prox is known. */
  default Optional<ProxKernel> asProx() {
    return Optional.empty();
  }
}
