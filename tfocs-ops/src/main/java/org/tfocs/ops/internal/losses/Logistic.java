package org.tfocs.ops.internal.losses;

import org.nd4j.linalg.api.ndarray.INDArray;

/** ℓ = log(1 + exp(−yx)) for y = ±1. Only exp(−|x|) is ever formed, so nothing overflows. */
public record Logistic() implements EntryLoss {
  private static final int NEWTON_LIMIT = 100;

  @Override
  public double[] labels(INDArray labels) {
    return Observations.signs(labels);
  }

  @Override
  public double value(double x, double y) {
    return Math.max(-y * x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  }

  @Override
  public double valueAndSlope(double x, double y, double[] slopes, int i) {
    double small = Math.exp(-Math.abs(x));
    slopes[i] = -y * (y * x > 0 ? small : 1) / (1 + small);
    return Math.max(-y * x, 0) + Math.log1p(small);
  }

  @Override
  public double secondDerivative(double x, double y) {
    double small = Math.exp(-Math.abs(x));
    return small / ((1 + small) * (1 + small));
  }

  /**
   * The margin m = yx solves m − yv = step / (1 + exp m). If it is negative, −m solves the same
   * equation for −yv − step.
   */
  @Override
  public double prox(double v, double step, double y) {
    double start = y * v;
    return y * (start >= -0.5 * step ? margin(start, step) : -margin(-start - step, step));
  }

  /**
   * Solves m − start = step / (1 + exp m) for m ≥ 0. There the difference of the two sides is
   * concave and increasing, so Newton's method climbs to the root from any point below it. The root
   * for step·exp(−m)/2 is such a point, and lies within log 2.
   */
  private static double margin(double start, double step) {
    double m = Math.max(0, -Poisson.exponentialProx(-start, 0.5 * step));
    for (int k = 0; k < NEWTON_LIMIT; k++) {
      double small = Math.exp(-m);
      double p = small / (1 + small);
      double change = (step * p - (m - start)) / (1 + step * p * (1 - p));
      m += change;
      if (!(Math.abs(change) > 1e-9 * Math.min(1, m))) {
        break;
      }
    }
    return m;
  }

  @Override
  public double conjugate(double u, double y) {
    double p = -y * u;
    return Entropy.term(p) + (p == 1 ? 0 : (1 - p) * Math.log1p(-p));
  }

  @Override
  public double leastSlope(double y) {
    return Math.min(0, -y);
  }

  @Override
  public double greatestSlope(double y) {
    return Math.max(0, -y);
  }
}
