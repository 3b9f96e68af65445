package org.tfocs.ops.internal.losses;

import org.nd4j.linalg.api.ndarray.INDArray;

/** ℓ = exp(x) − yx for y ≥ 0. */
public record Poisson() implements EntryLoss {
  @Override
  public double[] labels(INDArray labels) {
    return Observations.nonNegative("labels", labels);
  }

  @Override
  public double value(double x, double y) {
    return valueAt(Math.exp(x), x, y);
  }

  @Override
  public double valueAndSlope(double x, double y, double[] slopes, int i) {
    double mean = Math.exp(x);
    slopes[i] = mean - y;
    return valueAt(mean, x, y);
  }

  private static double valueAt(double mean, double x, double y) {
    return mean == Double.POSITIVE_INFINITY || y == 0 ? mean : mean - y * x;
  }

  @Override
  public double secondDerivative(double x, double y) {
    return Math.exp(x);
  }

  @Override
  public double prox(double v, double step, double y) {
    return exponentialProx(v + step * y, step);
  }

  /** Solves x + step·exp(x) = v, by whichever of two equal forms does not cancel. */
  static double exponentialProx(double v, double step) {
    double logStep = Math.log(step);
    double pull = WrightOmega.of(v + logStep);
    return pull > 1 ? Math.log(pull) - logStep : v - pull;
  }

  @Override
  public double conjugate(double u, double y) {
    return Entropy.term(u + y) - (u + y);
  }

  @Override
  public double leastSlope(double y) {
    return -y;
  }
}
