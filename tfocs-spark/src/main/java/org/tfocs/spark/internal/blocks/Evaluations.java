package org.tfocs.spark.internal.blocks;

import org.tfocs.api.SmoothKernel;

/** A smooth kernel whose gradient and value come together, as {@link LossSums} gives them. */
@FunctionalInterface
public interface Evaluations extends SmoothKernel {
  /** Returns an array, not to be changed, that starts with ∇f(x) and then f(x). */
  double[] at(double[] x);

  @Override
  default double value(double[] x) {
    return at(x)[x.length];
  }

  @Override
  default double valueAndGradient(double[] x, double[] gradient) {
    double[] both = at(x);
    System.arraycopy(both, 0, gradient, 0, x.length);
    return both[x.length];
  }
}
