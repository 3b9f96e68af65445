package org.tfocs.ops.internal.losses;

/** log Σ exp xⱼ over a stretch of an array, with its gradient and prox. Nothing overflows. */
final class Softmax {
  private static final int NEWTON_LIMIT = 200;

  private Softmax() {}

  /** Returns the index of the first largest entry. */
  static int top(double[] x, int from, int to) {
    int top = from;
    for (int j = from + 1; j < to; j++) {
      top = x[j] > x[top] ? j : top;
    }
    return top;
  }

  /**
   * Writes the probabilities exp(xⱼ/σ) / Σ exp(x/σ), and returns log Σ exp((xⱼ − x[top])/σ). The
   * top entry's 1 is kept out of the sum, so that the result has all its digits when it is tiny.
   */
  static double excess(double[] x, int from, int to, int top, double sigma, double[] shares) {
    double rest = Double.isNaN(x[top]) ? Double.NaN : 0;
    for (int j = from; j < to; j++) {
      shares[j] = j == top ? 1 : Math.exp((x[j] - x[top]) / sigma);
      rest += j == top ? 0 : shares[j];
    }
    for (int j = from; j < to; j++) {
      shares[j] /= 1 + rest;
    }
    return Math.log1p(rest);
  }

  /**
   * Replaces v with the prox of σ log Σ exp(x/σ), which is v − step·p. With r = step/σ, the
   * probabilities are r·pⱼ = ω((vⱼ − max v)/σ + c) for the c that makes them sum to 1. That sum is
   * convex in c, so Newton's method descends to it from where the top one alone is 1.
   */
  static void prox(double[] v, int from, int to, double sigma, double step) {
    double largest = v[top(v, from, to)];
    double ratio = step / sigma;
    double c = ratio + Math.log(ratio);
    for (int k = 0; k < NEWTON_LIMIT; k++) {
      double sum = 0;
      double slope = 0;
      for (int j = from; j < to; j++) {
        double omega = WrightOmega.of((v[j] - largest) / sigma + c);
        sum += omega;
        slope += omega / (1 + omega);
      }
      double change = (sum - ratio) / slope;
      c -= change;
      if (!(change > 1e-9 + 1e-15 * c)) {
        break;
      }
    }
    for (int j = from; j < to; j++) {
      v[j] -= sigma * WrightOmega.of((v[j] - largest) / sigma + c);
    }
  }

  /** Returns Σ pⱼ log pⱼ, or +∞ if p is not a probability vector up to rounding. */
  static double negativeEntropy(double[] p, int from, int to) {
    double sum = 0;
    double miss = 0;
    double total = 0;
    for (int j = from; j < to; j++) {
      sum += Entropy.term(Math.max(p[j], 0));
      miss -= Math.min(p[j], 0);
      total += p[j];
    }
    return miss + Math.abs(total - 1) > 1e-12 + (to - from) * Math.ulp(1.0)
        ? Double.POSITIVE_INFINITY
        : sum;
  }
}
