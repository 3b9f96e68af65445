package org.tfocs.internal.certificate;

/**
 * What the certificate found at a point.
 *
 * @param gap the duality gap, or NaN if there is none
 * @param relativeGap the gap over the objective's size, or 0 if there is none
 * @param steepness the size of the gradient's terms
 */
public record Verdict(
    double objective,
    double residual,
    double gap,
    double relativeGap,
    double steepness,
    double violation) {

  /** The verdict on a point at which nothing could be worked out. */
  public static final Verdict UNKNOWN = uncertified(Double.NaN, Double.NaN);

  static Verdict uncertified(double objective, double violation) {
    double infinity = Double.POSITIVE_INFINITY;
    return new Verdict(objective, infinity, Double.NaN, 0, infinity, violation);
  }

  /** Returns what has to be under the tolerance. */
  public double error() {
    return Math.max(residual, relativeGap);
  }

  /** Returns this verdict with another objective. */
  public Verdict withObjective(double other) {
    return new Verdict(other, residual, gap, relativeGap, steepness, violation);
  }
}
