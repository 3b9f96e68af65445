package org.tfocs.ops.internal.losses;

import org.nd4j.linalg.api.ndarray.INDArray;

/** ℓ = x − y log x for y ≥ 0, on x > 0, or on x ≥ 0 where y = 0. */
public record PoissonIdentity() implements EntryLoss {
  @Override
  public double[] labels(INDArray labels) {
    return Observations.nonNegative("labels", labels);
  }

  @Override
  public double value(double x, double y) {
    if (x < 0 || x == Double.POSITIVE_INFINITY) {
      return Double.POSITIVE_INFINITY;
    }
    return y == 0 ? x : x - y * Math.log(x);
  }

  @Override
  public double valueAndSlope(double x, double y, double[] slopes, int i) {
    slopes[i] = y == 0 ? 1 : 1 - y / x;
    return value(x, y);
  }

  @Override
  public double secondDerivative(double x, double y) {
    return y == 0 ? 0 : y / x / x;
  }

  /** The larger root of x² − (v − step)x − step·y, in the form that does not cancel. */
  @Override
  public double prox(double v, double step, double y) {
    double half = 0.5 * (v - step);
    double root = Math.hypot(half, Math.sqrt(step * y));
    return half >= 0 ? half + root : step * y / (root - half);
  }

  @Override
  public double conjugate(double u, double y) {
    return y == 0 ? 0 : y * (Math.log(y) - Math.log1p(-u) - 1);
  }

  @Override
  public double greatestSlope(double y) {
    return 1;
  }
}
