package org.tfocs.api.internal;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;

/** A smooth function that writes only its kernel, and gets its {@code INDArray} methods from it. */
@FunctionalInterface
public interface KernelSmooth extends SmoothFunction {
  @Override
  SmoothKernel kernel(long[] shape);

  @Override
  default double value(INDArray x) {
    return kernel(Nd.shape("x", x)).value(Nd.read("x", x));
  }

  /** Returns ∇f(x), which is NaN throughout outside the domain. */
  @Override
  default INDArray gradient(INDArray x) {
    long[] shape = Nd.shape("x", x);
    double[] gradient = new double[Shapes.size(shape)];
    if (!Double.isFinite(kernel(shape).valueAndGradient(Nd.read("x", x), gradient))) {
      Arrays.fill(gradient, Double.NaN);
    }
    return Nd.create(gradient, shape);
  }
}
