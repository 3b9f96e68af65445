package org.tfocs.internal.workingset;

/** Loops over parts of arrays, in the forms that the JIT compiles best. */
final class Loops {
  private Loops() {}

  /** Sets out[i] = a[i]·b[i] over {@code from ≤ i < to}. */
  static void multiply(double[] a, double[] b, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = a[i] * b[i];
    }
  }

  /** Adds s·a[i] to out[i] over {@code from ≤ i < to}. */
  static void addScaled(double s, double[] a, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += s * a[i];
    }
  }
}
