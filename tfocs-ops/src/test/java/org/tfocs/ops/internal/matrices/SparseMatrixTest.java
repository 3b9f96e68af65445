package org.tfocs.ops.internal.matrices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tfocs.ops.internal.matrices.MatrixContract.check;
import static org.tfocs.ops.internal.matrices.MatrixContract.entries;
import static org.tfocs.ops.internal.matrices.MatrixContract.random;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Columns;
import org.tfocs.api.internal.Threads;

class SparseMatrixTest {
  private static SparseMatrix compressed(double[][] lines, boolean byRows) {
    int length = lines[0].length;
    int[] flat =
        IntStream.range(0, lines.length * length)
            .filter(k -> lines[k / length][k % length] != 0)
            .toArray();
    int[] starts = new int[lines.length + 1];
    Arrays.stream(flat).forEach(k -> starts[k / length + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] indices = Arrays.stream(flat).map(k -> k % length).toArray();
    double[] values = Arrays.stream(flat).mapToDouble(k -> lines[k / length][k % length]).toArray();
    return byRows
        ? SparseMatrix.fromCompressedRows(lines.length, length, starts, indices, values)
        : SparseMatrix.fromCompressedColumns(length, lines.length, starts, indices, values);
  }

  @ParameterizedTest
  @CsvSource({"1,1,1", "5,4,0", "30,50,0.05", "900,800,0.7"})
  void bothCompressionsGiveTheSameMapOnAnyThreads(int m, int n, double density) throws Exception {
    double[][] a = random(m, n, density);
    AffineMap byColumns = MatrixContract.serialized(compressed(MatrixContract.transpose(a), false));
    check(byColumns, a);
    Threads.limitedTo(
        3,
        () -> {
          check(compressed(a, true), a);
          return true;
        });
  }

  @Test
  void repeatsAddUpInAnyOrder() {
    double[][] a = {{0, 5, 0}, {2, 3, 0}};
    check(
        SparseMatrix.fromTriplets(
            2, 3, new int[] {0, 1, 1, 0}, new int[] {1, 0, 1, 1}, new double[] {1, 2, 3, 4}),
        a);
    check(
        SparseMatrix.fromCompressedRows(
            2, 3, new int[] {0, 2, 4}, new int[] {1, 1, 1, 0}, new double[] {1, 4, 3, 2}),
        a);
  }

  @Test
  void orderedTripletsMayRepeatAndSkipLines() {
    int[] ordered = {1, 1, 1, 3};
    int[] other = {2, 0, 2, 1};
    double[] values = {1, 2, 3, 4};
    double[][] a = {{0, 0, 0}, {2, 0, 4}, {0, 0, 0}, {0, 4, 0}, {0, 0, 0}};
    check(SparseMatrix.fromTriplets(5, 3, ordered, other, values), a);
    check(SparseMatrix.fromTriplets(3, 5, other, ordered, values), MatrixContract.transpose(a));
    check(SparseMatrix.fromTriplets(2, 2, new int[0], new int[0], new double[0]), new double[2][2]);
  }

  @Test
  void errorsSayWhere() {
    int[] two = {0, 1};
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                SparseMatrix.fromTriplets(
                    2, 3, two, new int[] {0, 2}, new double[] {1, Double.NaN}))
        .withMessageContaining("NaN at [1, 2]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SparseMatrix.fromTriplets(1, 3, two, two, new double[2]))
        .withMessageContaining("row index of entry 1");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> SparseMatrix.fromCompressedRows(1, 1, new int[] {0, 2}, two, new double[2]))
        .withMessageContaining("column index of entry 1");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> SparseMatrix.fromCompressedRows(2, 2, new int[] {0, 3, 2}, two, new double[2]))
        .withMessageContaining("must not fall");
  }

  @Test
  void standardizingKeepsColumnsSparse() {
    double[][] a = random(9, 3, 0.4);
    double[] centres = {1, -2, 3};
    double[] scales = {2, 0.5, 0};
    double[][] z = entries(9, 3, (i, j) -> j == 2 ? 0 : (a[i][j] - centres[j]) / scales[j]);
    AffineMap sparse =
        new StandardizedColumns(
            compressed(a, true), Nd4j.createFromArray(centres), Nd4j.createFromArray(scales));
    check(sparse, z);
    assertThat(sparse.kernel().columns().orElseThrow().read(new int[] {0})[0].rows()).isNotNull();
    check(
        new StandardizedColumns(
            new DenseMatrix(Nd4j.createFromArray(a)),
            Nd4j.createFromArray(centres),
            Nd4j.createFromArray(scales)),
        z);
  }

  @Test
  void derivedColumnsFollowTheirFormulas() {
    double[][] a = random(4, 4, 0.5);
    double[] d = {2, -1, 0, 4};
    Columns sparse = compressed(a, true).kernel().columns().orElseThrow();
    Columns dense = new DenseMatrix(Nd4j.createFromArray(a)).kernel().columns().orElseThrow();
    for (Columns columns : List.of(sparse, dense)) {
      check(DerivedColumns.scaled(columns, -2), entries(4, 4, (i, j) -> -2 * a[i][j]));
      check(DerivedColumns.scaledRows(columns, d), entries(4, 4, (i, j) -> d[i] * a[i][j]));
      check(
          DerivedColumns.sideBySide(
              List.of(columns, DerivedColumns.diagonal(j -> d[j])), new int[] {4, 4}),
          entries(4, 8, (i, j) -> j < 4 ? a[i][j] : j - 4 == i ? d[i] : 0));
    }
  }
}
