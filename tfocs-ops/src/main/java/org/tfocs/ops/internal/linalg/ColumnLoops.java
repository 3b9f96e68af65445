package org.tfocs.ops.internal.linalg;

import org.tfocs.api.Columns.Column;
import org.tfocs.api.internal.Vectors;

/**
 * Products with the stored values of columns, without their backgrounds. Dense columns go four at a
 * time, which shares the loads and stores of the other vector.
 */
public final class ColumnLoops {
  private ColumnLoops() {}

  /** Returns the inner product of a column with y. */
  public static double dot(Column column, double[] y) {
    int[] at = column.rows();
    double[] values = column.values();
    if (at == null) {
      return Vectors.dot(values, y);
    }
    // Two sums, since one would wait on each addition.
    double even = 0;
    double odd = 0;
    int whole = at.length & ~1;
    for (int i = 0; i < whole; i += 2) {
      even += values[i] * y[at[i]];
      odd += values[i + 1] * y[at[i + 1]];
    }
    return even + (whole < at.length ? odd + values[whole] * y[at[whole]] : odd);
  }

  /** Adds s times a column to out. */
  public static void add(double s, Column column, double[] out) {
    int[] at = column.rows();
    double[] values = column.values();
    if (at == null) {
      Vectors.addScaled(out, s, values, out);
      return;
    }
    for (int i = 0; i < at.length; i++) {
      out[at[i]] += s * values[i];
    }
  }

  /** Sets out[k] to the inner product of column k with y, for {@code from ≤ k < to}. */
  public static void dotEach(Column[] columns, int from, int to, double[] y, double[] out) {
    for (int k = from; k < to; ) {
      if (areFourDense(columns, k, to)) {
        dotFour(columns, k, y, out);
        k += 4;
      } else {
        out[k] = dot(columns[k], y);
        k++;
      }
    }
  }

  /** Adds Σ factors[k]·column k over {@code from ≤ k < to} to out. */
  public static void addEach(Column[] columns, double[] factors, int from, int to, double[] out) {
    for (int k = from; k < to; ) {
      if (areFourDense(columns, k, to)) {
        addFour(columns, factors, k, out);
        k += 4;
      } else {
        add(factors[k], columns[k], out);
        k++;
      }
    }
  }

  private static boolean areFourDense(Column[] columns, int k, int to) {
    return k + 4 <= to
        && columns[k].rows() == null
        && columns[k + 1].rows() == null
        && columns[k + 2].rows() == null
        && columns[k + 3].rows() == null;
  }

  private static void dotFour(Column[] columns, int k, double[] y, double[] out) {
    double[] a = columns[k].values();
    double[] b = columns[k + 1].values();
    double[] c = columns[k + 2].values();
    double[] d = columns[k + 3].values();
    double withA = 0;
    double withB = 0;
    double withC = 0;
    double withD = 0;
    for (int i = 0; i < a.length; i++) {
      withA += a[i] * y[i];
      withB += b[i] * y[i];
      withC += c[i] * y[i];
      withD += d[i] * y[i];
    }
    out[k] = withA;
    out[k + 1] = withB;
    out[k + 2] = withC;
    out[k + 3] = withD;
  }

  private static void addFour(Column[] columns, double[] factors, int k, double[] out) {
    double[] a = columns[k].values();
    double[] b = columns[k + 1].values();
    double[] c = columns[k + 2].values();
    double[] d = columns[k + 3].values();
    double p = factors[k];
    double q = factors[k + 1];
    double r = factors[k + 2];
    double s = factors[k + 3];
    for (int i = 0; i < out.length; i++) {
      out[i] += (p * a[i] + q * b[i]) + (r * c[i] + s * d[i]);
    }
  }
}
