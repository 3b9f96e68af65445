package org.tfocs.api.internal;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;

/** A prox function that writes only its kernel, and gets its {@code INDArray} methods from it. */
@FunctionalInterface
public interface KernelProx extends ProxFunction {
  @Override
  ProxKernel kernel(long[] shape);

  @Override
  default double value(INDArray x) {
    return kernel(Nd.shape("x", x)).value(Nd.read("x", x));
  }

  @Override
  default INDArray prox(INDArray v, double step) {
    return Nd.create(proxEntries(v, step), v.shape());
  }

  @Override
  default void prox(INDArray v, double step, INDArray out) {
    Nd.write("out", proxEntries(v, step), v.shape(), out);
  }

  private double[] proxEntries(INDArray v, double step) {
    double[] entries = Nd.readFinite("v", v);
    kernel(Nd.shape("v", v)).prox(entries, Require.positive("step", step), entries);
    return entries;
  }
}
