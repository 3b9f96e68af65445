package org.tfocs.internal.newton;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tfocs.api.Columns;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.internal.Checkpoint;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.HeapProducts;

/**
 * Σ weightᵢ bᵢbᵢᵀ over a changing set of a matrix's rows, by adding and taking away those that
 * change.
 */
final class ActiveGram {
  /** Doubles handed to BLAS at once. */
  private static final int SLAB = 1 << 17;

  /**
   * It is formed afresh once this many times its rows have changed, so that no rounding piles up.
   */
  private static final int TURNOVER = 16;

  /** Row-major. */
  final double[] matrix;

  private final Columns rows;
  private final double[] weights;
  private final int order;
  private final boolean[] included;
  private final double[] product;
  private double[] slab = {};
  private long changes;

  /**
   * Takes the matrix's rows, their number and length, and an array that begins with their weights.
   */
  ActiveGram(Columns rows, int count, int order, double[] weights) {
    this.rows = rows;
    this.weights = weights;
    this.order = order;
    included = new boolean[count];
    matrix = new double[order * order];
    product = new double[order * order];
  }

  /** Brings the matrix to these rows, and returns how many they are. */
  int follow(boolean[] active) {
    int size = 0;
    int changed = 0;
    for (int i = 0; i < included.length; i++) {
      size += active[i] ? 1 : 0;
      changed += active[i] != included[i] ? 1 : 0;
    }
    changes += changed;
    if (changed >= size || changes > (long) TURNOVER * size) {
      Arrays.fill(included, false);
      Arrays.fill(matrix, 0);
      changes = 0;
    }
    if (changed > 0) {
      add(active, true);
      add(active, false);
    }
    return size;
  }

  private void add(boolean[] active, boolean joining) {
    IntStream.Builder found = IntStream.builder();
    for (int i = 0; i < included.length; i++) {
      if (active[i] == joining && included[i] != joining) {
        included[i] = joining;
        found.add(i);
      }
    }
    int[] which = found.build().toArray();
    int height = Math.max(64, SLAB / order);
    for (int from = 0; from < which.length; from += height) {
      Checkpoint.pass();
      Column[] read =
          rows.read(Arrays.copyOfRange(which, from, Math.min(which.length, from + height)));
      slab = slab.length < read.length * order ? new double[read.length * order] : slab;
      for (int k = 0; k < read.length; k++) {
        double[] row = read[k].toDense(order);
        Vectors.scale(Math.sqrt(weights[which[from + k]]), row, row);
        System.arraycopy(row, 0, slab, k * order, order);
      }
      HeapProducts.gram(true, order, read.length, slab, product);
      Vectors.addScaled(matrix, joining ? 1 : -1, product, matrix);
    }
  }
}
