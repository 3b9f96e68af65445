package org.tfocs.ops.internal.smooth;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.HeapProducts;

/**
 * The Hessian of −log det at S on some entries: D ↦ WDW with W = S⁻¹, of D's symmetric part. The
 * whole Hessian's inverse is D ↦ SDS, and its block on the same entries is the preconditioner.
 */
final class LogDetBlock implements HessianBlocks.Block {
  /** A multiply-add in a loop costs about as much as this many in a product of matrices. */
  private static final int LOOP_COST = 4;

  private final int order;
  private final Column[] point;
  private final Column[] inverse;

  /** The distinct pairs i ≥ j among the entries, and each entry's pair. */
  private final int[] firsts;

  private final int[] seconds;
  private final int[] pairOf;
  private final double[] values;
  private final double[][] half;
  private final double[] column;

  /** Takes the rows of S and of W, and scratch of the same size. */
  LogDetBlock(double[][] point, double[][] inverse, double[][] half, int[] entries) {
    this.order = point.length;
    this.point = Arrays.stream(point).map(LogDetBlock::compressed).toArray(Column[]::new);
    this.inverse = Arrays.stream(inverse).map(Column::dense).toArray(Column[]::new);
    this.half = half;
    int[] keys =
        Arrays.stream(entries)
            .map(e -> Math.max(e / order, e % order) * order + Math.min(e / order, e % order))
            .toArray();
    BitSet present = new BitSet();
    Arrays.stream(keys).forEach(present::set);
    int[] pairs = present.stream().toArray();
    firsts = Arrays.stream(pairs).map(key -> key / order).toArray();
    seconds = Arrays.stream(pairs).map(key -> key % order).toArray();
    pairOf = Arrays.stream(keys).map(key -> Arrays.binarySearch(pairs, key)).toArray();
    values = new double[pairs.length];
    column = new double[order];
  }

  /** S is commonly sparse, though its inverse is not. */
  private static Column compressed(double[] row) {
    int[] places = IntStream.range(0, row.length).filter(k -> row[k] != 0).toArray();
    return 4 * places.length > row.length
        ? Column.dense(row)
        : Column.sparse(places, Arrays.stream(places).mapToDouble(k -> row[k]).toArray(), 0);
  }

  @Override
  public void times(double[] d, double[] out) {
    sandwich(inverse, d, out);
  }

  @Override
  public void precondition(double[] r, double[] out) {
    sandwich(point, r, out);
  }

  private void sandwich(Column[] outer, double[] d, double[] out) {
    Arrays.fill(values, 0);
    for (int k = 0; k < d.length; k++) {
      values[pairOf[k]] += firsts[pairOf[k]] == seconds[pairOf[k]] ? d[k] : d[k] / 2;
    }
    double stored =
        Arrays.stream(outer)
            .mapToDouble(row -> row.values().length * (row.rows() == null ? 1 : 3))
            .sum();
    if (3 * LOOP_COST * stored / order * values.length > 2 * Math.pow(order, 3)) {
      byMatrices(outer);
    } else {
      byLoops(outer);
    }
    for (int k = 0; k < d.length; k++) {
      out[k] = values[pairOf[k]];
    }
  }

  /**
   * DM takes a row of M for each entry of D, and each entry of M(DM) that is wanted takes one more.
   */
  private void byLoops(Column[] outer) {
    for (double[] row : half) {
      Arrays.fill(row, 0);
    }
    for (int p = 0; p < values.length; p++) {
      if (values[p] != 0) {
        add(values[p], outer[seconds[p]], half[firsts[p]]);
        if (firsts[p] != seconds[p]) {
          add(values[p], outer[firsts[p]], half[seconds[p]]);
        }
      }
    }
    for (int p = 0; p < values.length; p++) {
      if (p == 0 || firsts[p] != firsts[p - 1]) {
        for (int k = 0; k < order; k++) {
          column[k] = half[k][firsts[p]];
        }
      }
      values[p] = dot(outer[seconds[p]], column);
    }
  }

  private static void add(double factor, Column row, double[] out) {
    int[] places = row.rows();
    double[] entries = row.values();
    if (places == null) {
      Vectors.addScaled(out, factor, entries, out);
      return;
    }
    for (int k = 0; k < places.length; k++) {
      out[places[k]] += factor * entries[k];
    }
  }

  private static double dot(Column row, double[] other) {
    int[] places = row.rows();
    double[] entries = row.values();
    if (places == null) {
      return Vectors.dot(entries, other);
    }
    double sum = 0;
    for (int k = 0; k < places.length; k++) {
      sum += entries[k] * other[places[k]];
    }
    return sum;
  }

  private void byMatrices(Column[] outer) {
    double[] flat = new double[order * order];
    double[] inner = new double[order * order];
    for (int i = 0; i < order; i++) {
      System.arraycopy(outer[i].toDense(order), 0, flat, i * order, order);
    }
    for (int p = 0; p < values.length; p++) {
      inner[firsts[p] * order + seconds[p]] = values[p];
      inner[seconds[p] * order + firsts[p]] = values[p];
    }
    HeapProducts.multiply(false, false, order, order, order, inner, flat, inner);
    HeapProducts.multiply(false, false, order, order, order, flat, inner, inner);
    Arrays.setAll(values, p -> inner[firsts[p] * order + seconds[p]]);
  }
}
