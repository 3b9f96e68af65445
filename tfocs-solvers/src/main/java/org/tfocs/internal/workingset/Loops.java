package org.tfocs.internal.workingset;

/** Loops over parts of arrays, in the forms that the JIT compiles best. */
final class Loops {
  private Loops() {}

  /** Returns Σ a[i]·b[i] over {@code from ≤ i < to}. */
  static double dot(double[] a, double[] b, int from, int to) {
    // Eight sums, because the JIT may not reorder one and would wait on each addition.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    int whole = from + ((to - from) & ~7);
    for (int i = from; i < whole; i += 8) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
      s4 += a[i + 4] * b[i + 4];
      s5 += a[i + 5] * b[i + 5];
      s6 += a[i + 6] * b[i + 6];
      s7 += a[i + 7] * b[i + 7];
    }
    for (int i = whole; i < to; i++) {
      s0 += a[i] * b[i];
    }
    return ((s0 + s1) + (s2 + s3)) + ((s4 + s5) + (s6 + s7));
  }

  /** Returns ‖a‖∞ of a finite array. */
  static double largest(double[] a) {
    double largest = 0;
    for (double entry : a) {
      if (Math.abs(entry) > largest) {
        largest = Math.abs(entry);
      }
    }
    return largest;
  }

  /** Adds s·a[i] to out[i] over {@code from ≤ i < to}. */
  static void addScaled(double s, double[] a, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += s * a[i];
    }
  }
}
