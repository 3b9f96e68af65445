package org.tfocs.api;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The capability of a map that is stored as a matrix A: its columns can be read. */
@FunctionalInterface
public interface Columns {
  /**
   * Returns copies of these distinct columns, in this order, for the caller to keep or change. A
   * call may cost as much as a product with A, so ask for many columns at once.
   */
  Column[] read(int[] which);

  /** Returns the columns of Aᵀ, if they can be read too. */
  default Optional<Columns> ofTranspose() {
    return Optional.empty();
  }

  /**
   * One column. A dense one lists every entry. A sparse one is a constant, its background, plus
   * values in a few rows, so that it stays sparse when it is centred. Arrays are never copied.
   */
  final class Column {
    private final int @Nullable [] rows;
    private final double[] values;
    private final double background;

    private Column(int @Nullable [] rows, double[] values, double background) {
      this.rows = rows;
      this.values = values;
      this.background = background;
    }

    /** Returns the column with these entries. */
    public static Column dense(double[] values) {
      return new Column(null, values, 0);
    }

    /**
     * Returns the column background + Σ values[k]·e(rows[k]), for distinct rows.
     *
     * @throws IllegalArgumentException if the arrays differ in length
     */
    public static Column sparse(int[] rows, double[] values, double background) {
      if (rows.length != values.length) {
        throw new IllegalArgumentException(
            "rows has length " + rows.length + ", but values has length " + values.length);
      }
      return new Column(rows, values, background);
    }

    /** Returns the row of each value, or null if the column is dense. */
    public int @Nullable [] rows() {
      return rows;
    }

    /** Returns the stored values. */
    public double[] values() {
      return values;
    }

    /** Returns the constant added to every entry, which is 0 for a dense column. */
    public double background() {
      return background;
    }

    /** Returns every entry of a column of this length: {@link #values} itself if it is dense. */
    public double[] toDense(int length) {
      if (rows == null) {
        return values;
      }
      double[] entries = new double[length];
      Arrays.fill(entries, background);
      for (int k = 0; k < rows.length; k++) {
        entries[rows[k]] += values[k];
      }
      return entries;
    }
  }
}
