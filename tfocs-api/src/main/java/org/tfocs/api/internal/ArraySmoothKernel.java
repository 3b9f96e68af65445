package org.tfocs.api.internal;

import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;

/** The kernel of a smooth function that has only its {@code INDArray} methods. */
public final class ArraySmoothKernel implements SmoothKernel {
  private final SmoothFunction function;
  private final Argument argument;

  /** Binds a function to a shape. */
  public ArraySmoothKernel(SmoothFunction function, long[] shape) {
    this.function = function;
    this.argument = new Argument(shape);
  }

  @Override
  public double value(double[] x) {
    return function.value(argument.holding(x));
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    double value = value(x);
    if (Double.isFinite(value)) {
      argument.readAlike(
          "the smooth function's gradient", function.gradient(argument.holding(x)), gradient);
    }
    return value;
  }
}
