package org.tfocs.ops.internal.prox;

/** Norms. The Euclidean ones hold also where the square would overflow or underflow. */
public final class Lengths {
  private Lengths() {}

  /** Returns the norm of the first {@code count} entries. */
  public static double ofFirst(int count, double[] x) {
    double square = 0;
    for (int i = 0; i < count; i++) {
      square += x[i] * x[i];
    }
    if (isSafe(square)) {
      return Math.sqrt(square);
    }
    double norm = 0;
    for (int i = 0; i < count; i++) {
      norm = extend(norm, x[i]);
    }
    return norm;
  }

  /** Returns ‖x‖₁. */
  public static double l1(double[] x) {
    double sum = 0;
    for (double entry : x) {
      sum += Math.abs(entry);
    }
    return sum;
  }

  static boolean isSafe(double square) {
    return square > 1e-280 && square < Double.POSITIVE_INFINITY;
  }

  static double extend(double norm, double entry) {
    return entry == 0 ? norm : Math.hypot(norm, entry);
  }
}
