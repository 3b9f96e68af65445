package org.tfocs.api.internal;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.ArrayFunction;

/** A linear map made of two lambdas. */
public final class LambdaMap extends ShapedMap {
  private static final long serialVersionUID = 1L;

  private final ArrayFunction forward;
  private final ArrayFunction adjoint;

  /** Creates the map with this product and adjoint. */
  public LambdaMap(
      long[] inputShape, long[] outputShape, ArrayFunction forward, ArrayFunction adjoint) {
    super(inputShape, outputShape);
    this.forward = forward;
    this.adjoint = adjoint;
  }

  @Override
  public INDArray apply(INDArray x) {
    return forward.apply(declared("x", x, "the map's input", inputShape()));
  }

  @Override
  public INDArray adjoint(INDArray y) {
    return adjoint.apply(declared("y", y, "the map's output", outputShape()));
  }

  @Override
  public AffineMap linearPart() {
    return this;
  }

  @Override
  public INDArray offset() {
    return Nd.zeros(outputShape());
  }

  private static INDArray declared(String name, INDArray array, String side, long[] shape) {
    Require.fit(name, Nd.shape(name, array), side, shape);
    return Nd.asDoubles(name, array, shape);
  }
}
