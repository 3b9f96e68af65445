package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.Blas;
import org.tfocs.ops.internal.linalg.RepeatedColumns;
import org.tfocs.ops.internal.linalg.Scratch;

/**
 * Rows of the Gram matrix of X ↦ AX, by BLAS on A's own columns. Between entries (j, k) and (j′, l)
 * of X it is Σᵢ Aᵢⱼ Hᵢ[k, l] Aᵢⱼ′, where Hᵢ is the Hessian on row i of the scores.
 */
record RepeatedGram(ColumnSubmatrix submatrix, LossHessian hessian, int width) {
  /** Returns the form, if the set has it and A is dense enough for BLAS to gain. */
  static Optional<RepeatedGram> of(ColumnSubmatrix submatrix, LossHessian hessian) {
    return RepeatedColumns.of(submatrix.source)
        .filter(
            columns ->
                hessian.splitsIntoRows(columns.width())
                    && submatrix.cost() > FlopBudget.BLOCKED * columns.rows() * submatrix.size())
        .map(columns -> new RepeatedGram(submatrix, hessian, columns.width()));
  }

  /** Returns the rows of A. */
  int rows() {
    return submatrix.rows / width;
  }

  /** Writes the rows from {@code from} up to {@code to}, each in its first {@code to} entries. */
  void multiply(int from, int to, double[][] matrix) {
    double[][] own = new double[to][];
    Arrays.setAll(own, this::ownColumn);
    for (int score = 0; score < width; score++) {
      int l = score;
      double[][] couplings = new double[width][];
      Arrays.setAll(couplings, k -> hessian.coupling(k, l, width));
      int[] coupled =
          IntStream.range(from, to)
              .filter(at -> !Vectors.isAll(couplings[scoreOf(at)], 0))
              .toArray();
      int[] members = IntStream.range(0, to).filter(at -> scoreOf(at) == l).toArray();
      for (int at = from; at < to; at++) {
        for (int member : members) {
          matrix[at][member] = 0;
        }
      }
      if (coupled.length > 0 && members.length > 0) {
        multiply(own, coupled, couplings, members, matrix);
      }
    }
  }

  private void multiply(
      double[][] own, int[] coupled, double[][] couplings, int[] members, double[][] matrix) {
    int height = Gram.slabHeight(rows(), coupled.length + members.length);
    Scratch slab = Scratch.input((long) (coupled.length + members.length) * height);
    Scratch product = Scratch.output((long) coupled.length * members.length);
    double[] weighted = new double[rows()];
    for (int first = 0; first < rows(); first += height) {
      int count = Math.min(height, rows() - first);
      for (int k = 0; k < members.length; k++) {
        slab.buffer().put(k * height, own[members[k]], first, count);
      }
      for (int k = 0; k < coupled.length; k++) {
        Loops.multiply(
            couplings[scoreOf(coupled[k])], own[coupled[k]], weighted, first, first + count);
        slab.buffer().put((members.length + k) * height, weighted, first, count);
      }
      Blas.gemm(
          false,
          true,
          coupled.length,
          members.length,
          count,
          slab.pointer((long) members.length * height),
          height,
          slab.pointer(),
          height,
          first == 0 ? 0 : 1,
          product.pointer(),
          members.length);
    }
    for (int k = 0; k < coupled.length; k++) {
      for (int m = 0; m < members.length; m++) {
        matrix[coupled[k]][members[m]] = product.buffer().get(k * members.length + m);
      }
    }
  }

  private int scoreOf(int position) {
    return submatrix.indices[position] % width;
  }

  /** Returns the column of A that lies, spread out, at a position. */
  private double[] ownColumn(int position) {
    Column column = submatrix.column(position);
    int[] places = column.rows();
    double[] values = column.values();
    if (places != null && places.length == rows() && isRising(places)) {
      return values;
    }
    double[] own = new double[rows()];
    if (places == null) {
      Arrays.setAll(own, i -> values[i * width + scoreOf(position)]);
      return own;
    }
    for (int k = 0; k < places.length; k++) {
      own[places[k] / width] = values[k];
    }
    return own;
  }

  private static boolean isRising(int[] places) {
    for (int k = 1; k < places.length; k++) {
      if (places[k] < places[k - 1]) {
        return false;
      }
    }
    return true;
  }
}
