package org.tfocs.api.internal;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.ArrayFunction;
import org.tfocs.api.ScalarFunction;
import org.tfocs.api.SmoothFunction;

/** A smooth function made of two lambdas. */
public record LambdaSmooth(ScalarFunction valueAt, ArrayFunction gradientAt)
    implements SmoothFunction {
  @Override
  public double value(INDArray x) {
    return valueAt.apply(Nd.asDoubles("x", x));
  }

  @Override
  public INDArray gradient(INDArray x) {
    return gradientAt.apply(Nd.asDoubles("x", x));
  }
}
