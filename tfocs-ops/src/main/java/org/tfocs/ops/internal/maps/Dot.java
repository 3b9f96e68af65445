package org.tfocs.ops.internal.maps;

import java.util.OptionalDouble;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.KernelMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;

/** x ↦ (⟨c, x⟩). */
public final class Dot extends KernelMap implements MapKernel {
  private static final long serialVersionUID = 1L;

  private final double[] coefficients;

  /** Creates the map on arrays shaped like c. */
  public Dot(INDArray c) {
    super(Nd.shape("c", c), new long[] {1});
    this.coefficients = Nd.readFinite("c", c);
  }

  /** Creates the map on vectors, and keeps the array. */
  public Dot(double[] c) {
    super(new long[] {c.length}, new long[] {1});
    this.coefficients = c;
  }

  @Override
  public MapKernel kernel() {
    return this;
  }

  @Override
  public void forward(double[] x, double[] out) {
    out[0] = Vectors.dot(coefficients, x);
  }

  @Override
  public void adjoint(double[] y, double[] out) {
    Vectors.scale(y[0], coefficients, out);
  }

  @Override
  public boolean isExplicit() {
    return true;
  }

  @Override
  public OptionalDouble norm() {
    return OptionalDouble.of(Vectors.norm(coefficients));
  }
}
