package org.tfocs.ops.internal.maps;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.tfocs.api.Columns;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.KernelMap;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.matrices.DerivedColumns;

/** The identity on the flat row-major entries, between any two shapes of one size. */
public final class Reshape extends KernelMap implements MapKernel {
  private static final long serialVersionUID = 1L;

  /** Creates the map between these shapes. */
  public Reshape(long[] from, long[] to) {
    super(from, to);
    if (inputSize() != outputSize()) {
      throw new IllegalArgumentException(
          "the shape %s has %d entries, but %s has %d"
              .formatted(Arrays.toString(from), inputSize(), Arrays.toString(to), outputSize()));
    }
  }

  @Override
  public MapKernel kernel() {
    return this;
  }

  @Override
  public void forward(double[] x, double[] out) {
    Vectors.copy(x, out);
  }

  @Override
  public void adjoint(double[] y, double[] out) {
    Vectors.copy(y, out);
  }

  @Override
  public Optional<Columns> columns() {
    return Optional.of(DerivedColumns.diagonal(j -> 1));
  }

  @Override
  public OptionalDouble identityMultiple() {
    return OptionalDouble.of(1);
  }
}
