package org.tfocs.ops.internal.losses;

/** ℓ = ½(x − y)². */
public record Squared() implements EntryLoss {
  @Override
  public double value(double x, double y) {
    return 0.5 * (x - y) * (x - y);
  }

  @Override
  public double valueAndSlope(double x, double y, double[] slopes, int i) {
    slopes[i] = x - y;
    return value(x, y);
  }

  @Override
  public double secondDerivative(double x, double y) {
    return 1;
  }

  @Override
  public double prox(double v, double step, double y) {
    return (v + step * y) / (1 + step);
  }

  @Override
  public double conjugate(double u, double y) {
    return u * (0.5 * u + y);
  }

  @Override
  public boolean isSquared() {
    return true;
  }
}
