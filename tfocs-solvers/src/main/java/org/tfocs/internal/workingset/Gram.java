package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.bytedeco.javacpp.DoublePointer;
import org.tfocs.ops.internal.linalg.Blas;
import org.tfocs.ops.internal.linalg.Scratch;

/**
 * AᵀHA on the working set's columns. When the set changes it keeps what it can, and it is built in
 * instalments so that no step is long.
 */
final class Gram {
  /** Doubles handed to BLAS at once: enough to run at full speed, few enough to stay in cache. */
  private static final int SLAB = 1 << 18;

  private static final int LEAST_SLAB_ROWS = 256;
  private static final int LEAST_INSTALMENT = 64;

  /** Under this order, BLAS forms a whole square as fast as its triangle. */
  private static final int LEAST_TRIANGLE = 96;

  final LossHessian hessian;

  /** Symmetric in its first {@code built} rows and columns. Rows may be longer. */
  private double[][] matrix = {};

  private int[] entries = {};
  private int built;

  Gram(LossHessian hessian) {
    this.hessian = hessian;
  }

  /** Returns the work of the rows from {@code from} up to {@code to}. */
  static double cost(ColumnSubmatrix submatrix, LossHessian hessian, int from, int to) {
    double products = ((double) to * to - (double) from * from) / 2;
    int rows =
        RepeatedGram.of(submatrix, hessian)
            .map(RepeatedGram::rows)
            .orElse(suitsBlas(submatrix, hessian) ? submatrix.rows : 0);
    return rows > 0
        ? products * (rows * FlopBudget.BLOCKED + FlopBudget.CALL / 2)
            + (to > from ? 3.0 * to * rows : 0)
        : products * (submatrix.cost() / submatrix.size() + FlopBudget.INDEXED)
            + 3.0 * submatrix.rows * (to - from);
  }

  private static boolean suitsBlas(ColumnSubmatrix submatrix, LossHessian hessian) {
    return submatrix.isDense() && hessian.weights() != null;
  }

  double[][] matrix() {
    return matrix;
  }

  /** Follows a change of the set, and returns how many of its rows are known. */
  int align(WorkingSet set) {
    int[] source = new int[Math.min(built, set.size())];
    int kept = 0;
    for (int old = 0; old < built && kept < source.length; old++) {
      if (entries[old] == set.entries[kept]) {
        source[kept++] = old;
      }
    }
    if (kept > 0 && source[kept - 1] != kept - 1) {
      for (int k = 0; k < kept; k++) {
        double[] row = matrix[source[k]];
        for (int l = 0; l < kept; l++) {
          row[l] = row[source[l]];
        }
        matrix[source[k]] = matrix[k];
        matrix[k] = row;
      }
    }
    entries = set.entries;
    built = kept;
    return built;
  }

  /** Builds as many rows as the step has room for, and returns whether they are all there. */
  boolean complete(WorkingSet set, FlopBudget flops) {
    int size = set.size();
    align(set);
    reserve(size);
    if (built == 0 && set.isWhole) {
      hessian.gramInPlace(set.submatrix.source).ifPresent(whole -> take(whole, size));
    }
    while (built < size && flops.left() > 0) {
      int to = size;
      while (to - built > LEAST_INSTALMENT
          && cost(set.submatrix, hessian, built, to) > flops.left()) {
        to = (built + to) / 2;
      }
      Optional<RepeatedGram> repeated = RepeatedGram.of(set.submatrix, hessian);
      if (repeated.isPresent()) {
        // It forms whole rows, so short instalments leave out most of the upper triangle.
        to = Math.min(to, built + Math.max(2 * LEAST_INSTALMENT, size / 4));
        repeated.get().multiply(built, to, matrix);
      } else if (suitsBlas(set.submatrix, hessian)) {
        multiplyBlocks(set.submatrix, to);
      } else {
        multiplyColumns(set.submatrix, to);
      }
      mirror(to);
      flops.add(cost(set.submatrix, hessian, built, to));
      built = to;
    }
    return built == size;
  }

  private void take(double[] lowerTriangle, int size) {
    for (int k = 0; k < size; k++) {
      System.arraycopy(lowerTriangle, k * size, matrix[k], 0, k + 1);
    }
    mirror(size);
    built = size;
  }

  private void reserve(int size) {
    if (matrix.length < size) {
      int capacity = Math.max(size, matrix.length * 5 / 4);
      double[][] larger = new double[capacity][];
      for (int k = 0; k < capacity; k++) {
        larger[k] = k < built ? Arrays.copyOf(matrix[k], capacity) : new double[capacity];
      }
      matrix = larger;
    }
  }

  /** Returns how many rows of so many columns to hand to BLAS at once. */
  static int slabHeight(int rows, int columns) {
    int slabs = Math.max(1, rows / Math.max(LEAST_SLAB_ROWS, SLAB / columns));
    return 1 + (rows - 1) / slabs;
  }

  /** Adds up slabs of rows, each weighted by √H on its way off the heap. */
  private void multiplyBlocks(ColumnSubmatrix submatrix, int to) {
    double[] roots = Objects.requireNonNull(hessian.weights()).clone();
    boolean unit = true;
    for (int i = 0; i < roots.length; i++) {
      unit &= roots[i] == 1;
      roots[i] = Math.sqrt(roots[i]);
    }
    int added = to - built;
    int height = slabHeight(submatrix.rows, to);
    Scratch slab = Scratch.input((long) to * height);
    Scratch product = Scratch.output((long) added * to);
    DoublePointer fresh = slab.pointer((long) built * height);
    DoublePointer corner = product.pointer(built);
    double[] weighted = new double[submatrix.rows];
    for (int first = 0; first < submatrix.rows; first += height) {
      int count = Math.min(height, submatrix.rows - first);
      for (int k = 0; k < to; k++) {
        double[] values = submatrix.column(k).values();
        if (!unit) {
          Loops.multiply(roots, values, weighted, first, first + count);
        }
        slab.buffer().put(k * height, unit ? values : weighted, first, count);
      }
      double beta = first == 0 ? 0 : 1;
      int known = added < LEAST_TRIANGLE ? to : built;
      if (known > 0) {
        Blas.gemm(
            false,
            true,
            added,
            known,
            count,
            fresh,
            height,
            slab.pointer(),
            height,
            beta,
            product.pointer(),
            to);
      }
      if (known < to) {
        Blas.syrk(false, added, count, fresh, height, beta, corner, to);
      }
    }
    for (int k = built; k < to; k++) {
      product.buffer().get((k - built) * to, matrix[k], 0, k + 1);
    }
  }

  private void multiplyColumns(ColumnSubmatrix submatrix, int to) {
    double[] curved = new double[submatrix.rows];
    for (int k = built; k < to; k++) {
      hessian.times(submatrix.column(k).toDense(submatrix.rows), curved);
      submatrix.adjoint(curved, k + 1, matrix[k]);
    }
  }

  private void mirror(int to) {
    for (int l = 0; l < to; l++) {
      double[] row = matrix[l];
      for (int k = Math.max(built, l + 1); k < to; k++) {
        row[k] = matrix[k][l];
      }
    }
  }
}
