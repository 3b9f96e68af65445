package org.tfocs.ops.internal.prox;

/** Arithmetic on one interval [lower, upper], whose ends may be infinite. */
public final class Interval {
  private Interval() {}

  /** Returns the nearest point, or NaN for NaN. */
  public static double clamp(double x, double lower, double upper) {
    return Math.max(lower, Math.min(x, upper));
  }

  /** Returns 0 inside or within rounding of an end, else +∞. */
  public static double indicator(double x, double lower, double upper) {
    return x >= lower && x <= upper
        ? 0
        : Rounding.indicator(Math.abs(x - clamp(x, lower, upper)), Math.abs(x));
  }

  /** Returns the largest s in [0, 1] for which sx does not pass the end that lies away from 0. */
  public static double scale(double x, double lower, double upper) {
    if (x > upper && upper >= 0) {
      return upper / x;
    }
    return x < lower && lower <= 0 ? Math.abs(lower / x) : 1;
  }
}
