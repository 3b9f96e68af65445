package org.tfocs.regression;

import java.util.Optional;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Columns;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.linalg.RepeatedColumns;

/**
 * W ↦ AW for a matrix W with a column for each output, flat and row-major. It keeps A's columns.
 */
final class EachOutput implements MapKernel {
  private final MapKernel map;
  private final int outputs;
  private final int rows;
  private final int count;

  private EachOutput(AffineMap map, int outputs) {
    this.map = map.kernel();
    this.outputs = outputs;
    count = Shapes.size(map.inputShape());
    rows = Shapes.size(map.outputShape());
  }

  static AffineMap of(AffineMap map, int outputs) {
    return outputs == 1
        ? map
        : AffineMap.ofKernel(
            new long[] {map.inputShape()[0] * outputs},
            new long[] {map.outputShape()[0], outputs},
            shape -> new EachOutput(map, outputs));
  }

  @Override
  public void forward(double[] x, double[] out) {
    RepeatedColumns.each(map::forward, outputs, x, out);
  }

  @Override
  public void adjoint(double[] y, double[] out) {
    RepeatedColumns.each(map::adjoint, outputs, y, out);
  }

  @Override
  public Optional<Columns> columns() {
    return map.columns().map(columns -> new RepeatedColumns(columns, rows, count, outputs));
  }
}
