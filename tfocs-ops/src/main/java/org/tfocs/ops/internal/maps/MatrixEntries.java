package org.tfocs.ops.internal.maps;

import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Shapes;

/** Takes the entries of a map's linear part. */
public final class MatrixEntries {
  private MatrixEntries() {}

  /** Returns the row-major matrix, by products with the unit vectors of its shorter side. */
  public static double[] of(AffineMap map) {
    int rows = Shapes.size(map.outputShape());
    int columns = Shapes.size(map.inputShape());
    double[] matrix = new double[Shapes.size(new long[] {rows, columns})];
    MapKernel kernel = map.kernel();
    double[] unit = new double[Math.min(rows, columns)];
    double[] line = new double[Math.max(rows, columns)];
    for (int k = 0; k < unit.length; k++) {
      unit[k] = 1;
      if (rows < columns) {
        kernel.adjoint(unit, line);
        System.arraycopy(line, 0, matrix, k * columns, columns);
      } else {
        kernel.forward(unit, line);
        for (int i = 0; i < rows; i++) {
          matrix[i * columns + k] = line[i];
        }
      }
      unit[k] = 0;
    }
    return matrix;
  }
}
