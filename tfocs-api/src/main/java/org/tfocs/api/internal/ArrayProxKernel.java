package org.tfocs.api.internal;

import org.tfocs.api.Indicator;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;

/** The kernel of a prox function that has only its {@code INDArray} methods. */
public final class ArrayProxKernel implements ProxKernel {
  private final ProxFunction function;
  private final Argument argument;

  /** Binds a function to a shape. */
  public ArrayProxKernel(ProxFunction function, long[] shape) {
    this.function = function;
    this.argument = new Argument(shape);
  }

  @Override
  public double value(double[] x) {
    return function.value(argument.holding(x));
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    argument.readAlike("the prox function's result", function.prox(argument.holding(v), step), out);
  }

  @Override
  public boolean isIndicator() {
    return function instanceof Indicator;
  }
}
