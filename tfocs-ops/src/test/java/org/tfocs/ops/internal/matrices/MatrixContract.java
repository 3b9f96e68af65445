package org.tfocs.ops.internal.matrices;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Columns;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Vectors;

/** Checks a map's products and columns against the entries that it should have. */
final class MatrixContract {
  private MatrixContract() {}

  static double[][] random(int rows, int columns, double density) {
    Random random = new Random(31L * rows + columns);
    double[][] a = new double[rows][columns];
    for (double[] row : a) {
      Arrays.setAll(row, j -> random.nextDouble() < density ? random.nextInt(19) - 9 : 0);
    }
    return a;
  }

  static double[][] transpose(double[][] a) {
    return entries(a[0].length, a.length, (i, j) -> a[j][i]);
  }

  static double[][] entries(
      int rows, int columns, java.util.function.ToDoubleBiFunction<Integer, Integer> entry) {
    double[][] a = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        a[i][j] = entry.applyAsDouble(i, j);
      }
    }
    return a;
  }

  static void check(AffineMap map, double[][] a) {
    MapKernel kernel = map.kernel();
    for (double density : new double[] {0, 0.02, 1}) {
      checkProduct(kernel::forward, a, density);
      checkProduct(kernel::adjoint, transpose(a), density);
    }
    check(kernel.columns().orElseThrow(), a);
  }

  static void check(Columns columns, double[][] a) {
    checkColumns(columns, transpose(a));
    columns.ofTranspose().ifPresent(rows -> checkColumns(rows, a));
  }

  private static void checkColumns(Columns columns, double[][] expected) {
    int[] which =
        IntStream.range(0, expected.length)
            .map(j -> expected.length - 1 - j)
            .filter(j -> j % 3 != 1)
            .toArray();
    Column[] read = columns.read(which);
    for (int k = 0; k < which.length; k++) {
      assertThat(Vectors.distance(read[k].toDense(expected[0].length), expected[which[k]]))
          .isZero();
    }
  }

  private static void checkProduct(
      java.util.function.BiConsumer<double[], double[]> product, double[][] a, double density) {
    double[] x = random(1, a[0].length, density)[0];
    double[] out = new double[a.length];
    Arrays.fill(out, Double.NaN);
    product.accept(x, out);
    double[] expected = Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, x)).toArray();
    assertThat(Vectors.distance(out, expected)).isZero();
  }

  static AffineMap serialized(AffineMap map) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(map);
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      return (AffineMap) in.readObject();
    }
  }
}
