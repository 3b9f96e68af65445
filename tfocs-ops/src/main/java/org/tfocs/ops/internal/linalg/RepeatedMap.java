package org.tfocs.ops.internal.linalg;

import java.util.Optional;
import java.util.function.BiConsumer;
import org.tfocs.api.Columns;
import org.tfocs.api.MapKernel;

/** X ↦ AX for a row-major X, by a product of A with each of its columns. It keeps A's columns. */
public final class RepeatedMap implements MapKernel {
  private final MapKernel base;
  private final int width;
  private final double[] input;
  private final double[] output;

  /** Repeats the linear part of a map with so many rows and columns on an X of this width. */
  public RepeatedMap(MapKernel base, int rows, int columns, int width) {
    this.base = base;
    this.width = width;
    input = new double[columns];
    output = new double[rows];
  }

  @Override
  public void forward(double[] x, double[] out) {
    each(base::forward, x, input, output, out);
  }

  @Override
  public void adjoint(double[] y, double[] out) {
    each(base::adjoint, y, output, input, out);
  }

  private void each(
      BiConsumer<double[], double[]> product,
      double[] all,
      double[] one,
      double[] result,
      double[] out) {
    for (int k = 0; k < width; k++) {
      for (int i = 0; i < one.length; i++) {
        one[i] = all[i * width + k];
      }
      product.accept(one, result);
      for (int i = 0; i < result.length; i++) {
        out[i * width + k] = result[i];
      }
    }
  }

  @Override
  public Optional<Columns> columns() {
    return base.columns()
        .map(columns -> new RepeatedColumns(columns, output.length, input.length, width));
  }
}
