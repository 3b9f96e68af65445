package org.tfocs.api.internal;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.MapKernel;

/** A map that writes only its kernel, and gets its {@code INDArray} methods from it. */
public abstract class KernelMap extends ShapedMap {
  private static final long serialVersionUID = 1L;

  /** Creates a map between these shapes. */
  protected KernelMap(long[] inputShape, long[] outputShape) {
    super(inputShape, outputShape);
  }

  @Override
  public abstract MapKernel kernel();

  @Override
  public final INDArray apply(INDArray x) {
    Require.fit("x", Nd.shape("x", x), "the map's input", inputShape());
    MapKernel kernel = kernel();
    double[] image = new double[outputSize()];
    kernel.forward(Nd.read("x", x), image);
    kernel.addOffset(image);
    return Nd.create(image, outputShape());
  }

  @Override
  public final INDArray adjoint(INDArray y) {
    Require.fit("y", Nd.shape("y", y), "the map's output", outputShape());
    double[] image = new double[inputSize()];
    kernel().adjoint(Nd.read("y", y), image);
    return Nd.create(image, inputShape());
  }

  @Override
  public final INDArray offset() {
    return Nd.create(Offsets.of(kernel(), outputSize()), outputShape());
  }
}
