package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.Columns;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.internal.Vectors;

/** The columns of the working set, copied out of A, and products with them. */
final class ColumnSubmatrix {
  /** A column with more than this share of its entries stored is quicker dense. */
  private static final double DENSE_SHARE = 0.25;

  final int rows;
  private final int size;
  private final @Nullable Columns whole;
  private Column[] columns;
  private final long stored;
  private final double cost;
  private final boolean dense;

  /** Creates a submatrix without columns. */
  ColumnSubmatrix(int rows) {
    this(rows, new Column[0]);
  }

  private ColumnSubmatrix(int rows, Column[] columns) {
    this.rows = rows;
    this.columns = columns;
    size = columns.length;
    whole = null;
    long entries = 0;
    double flops = 0;
    boolean allDense = true;
    for (Column column : columns) {
      entries += column.values().length;
      flops += column.values().length * (column.rows() == null ? 1 : FlopBudget.INDEXED);
      allDense &= column.rows() == null;
    }
    stored = entries;
    cost = flops;
    dense = allDense;
  }

  /**
   * Creates the submatrix of a whole dense matrix, which is copied only if a column is asked for.
   */
  ColumnSubmatrix(Columns matrix, int rows, int size) {
    this.rows = rows;
    this.size = size;
    whole = matrix;
    columns = new Column[0];
    stored = (long) rows * size;
    cost = (double) stored;
    dense = true;
  }

  /** Returns the submatrix of the columns at these positions, followed by new ones. */
  ColumnSubmatrix with(int[] kept, Column[] added) {
    Column[] next = new Column[kept.length + added.length];
    for (int k = 0; k < kept.length; k++) {
      next[k] = column(kept[k]);
    }
    for (int k = 0; k < added.length; k++) {
      boolean fill = added[k].values().length > DENSE_SHARE * rows;
      next[kept.length + k] = fill ? Column.dense(added[k].toDense(rows)) : added[k];
    }
    return new ColumnSubmatrix(rows, next);
  }

  int size() {
    return size;
  }

  Column column(int position) {
    if (columns.length < size) {
      columns = Objects.requireNonNull(whole).read(IntStream.range(0, size).toArray());
    }
    return columns[position];
  }

  /** Returns the matrix, if the submatrix is all of one that is dense. */
  @Nullable Columns whole() {
    return whole;
  }

  boolean isDense() {
    return dense;
  }

  /** Returns the number of values held. */
  long stored() {
    return stored;
  }

  /** Returns the work of one product. */
  double cost() {
    return cost;
  }

  /** Writes Σ x[k]·column k, skipping zeros. */
  void forward(double[] x, double[] out) {
    Arrays.fill(out, 0);
    double background = 0;
    for (int k = 0; k < size; k++) {
      if (x[k] != 0) {
        addStored(k, x[k], out);
        background += x[k] * column(k).background();
      }
    }
    for (int i = 0; background != 0 && i < rows; i++) {
      out[i] += background;
    }
  }

  /** Writes the inner products of y with the first {@code count} columns. */
  void adjoint(double[] y, int count, double[] out) {
    double sum = dense ? 0 : sum(y);
    for (int k = 0; k < count; k++) {
      out[k] = dotStored(k, y) + column(k).background() * sum;
    }
  }

  /** Returns the inner product of y with a column, leaving out its background. */
  double dotStored(int position, double[] y) {
    int[] at = column(position).rows();
    double[] values = column(position).values();
    if (at == null) {
      return Vectors.dot(values, y, 0, rows);
    }
    double sum = 0;
    for (int i = 0; i < at.length; i++) {
      sum += values[i] * y[at[i]];
    }
    return sum;
  }

  private void addStored(int position, double s, double[] out) {
    int[] at = column(position).rows();
    double[] values = column(position).values();
    if (at == null) {
      Loops.addScaled(s, values, out, 0, rows);
      return;
    }
    for (int i = 0; i < at.length; i++) {
      out[at[i]] += s * values[i];
    }
  }

  static double sum(double[] y) {
    double sum = 0;
    for (double entry : y) {
      sum += entry;
    }
    return sum;
  }

  /** Returns the norm of each column. */
  double[] norms() {
    double[] norms = new double[size];
    for (int k = 0; k < size; k++) {
      double[] values = column(k).values();
      double background = column(k).background();
      double cross = background == 0 ? 0 : background * (2 * sum(values) + rows * background);
      norms[k] = Math.sqrt(Math.max(0, Vectors.dot(values, values) + cross));
    }
    return norms;
  }
}
