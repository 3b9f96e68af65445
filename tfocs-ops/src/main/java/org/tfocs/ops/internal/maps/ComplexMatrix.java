package org.tfocs.ops.internal.maps;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Require;
import org.tfocs.ops.internal.maps.BlockMap.Side;
import org.tfocs.ops.internal.matrices.DenseMatrix;

/** z ↦ (R + iS)z = Rz + i(Sz), where R and S act on both columns of the n×2 array z. */
public final class ComplexMatrix {
  private ComplexMatrix() {}

  /** Returns the map of a copy of these two parts. */
  public static AffineMap of(INDArray re, INDArray im) {
    long[] shape = Nd.shape("re", re);
    if (shape.length != 2) {
      throw new IllegalArgumentException(
          "re must be a matrix, but has shape " + Arrays.toString(shape));
    }
    Require.fit("im", Nd.shape("im", im), "re", shape);
    AffineMap real = DenseMatrix.onColumns(Nd.create(Nd.readFinite("re", re), shape), 2);
    AffineMap imaginary = DenseMatrix.onColumns(Nd.create(Nd.readFinite("im", im), shape), 2);
    double[] i = new double[2 * (int) shape[0]];
    Arrays.setAll(i, k -> k % 2);
    AffineMap turned = new Composition(new ComplexDiagonal(real.outputShape(), i), imaginary);
    return BlockMap.of(new AffineMap[] {real, turned}, Side.SHARED, Side.SHARED);
  }
}
