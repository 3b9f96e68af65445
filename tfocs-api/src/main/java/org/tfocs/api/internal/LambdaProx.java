package org.tfocs.api.internal;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ScalarFunction;

/** A prox function made of two lambdas. */
public record LambdaProx(ScalarFunction valueAt, ProxFunction.Operator operator)
    implements ProxFunction {
  @Override
  public double value(INDArray x) {
    return valueAt.apply(Nd.asDoubles("x", x));
  }

  @Override
  public INDArray prox(INDArray v, double step) {
    return operator.apply(Nd.asDoubles("v", v), step);
  }
}
