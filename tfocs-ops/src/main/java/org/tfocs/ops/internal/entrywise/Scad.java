package org.tfocs.ops.internal.entrywise;

import org.tfocs.ops.internal.prox.Interval;

/** The smoothly clipped absolute deviation, whose slope falls from λ at λ to 0 at γλ. */
public final class Scad extends FoldedConcave {
  private final double lambda;
  private final double gamma;

  /** Creates the penalty. */
  public Scad(double lambda, double gamma) {
    this.lambda = lambda;
    this.gamma = gamma;
  }

  @Override
  double penalty(double magnitude) {
    double capped = Math.min(magnitude, gamma * lambda);
    double past = Math.max(capped - lambda, 0);
    return lambda * capped - past * past / (2 * (gamma - 1));
  }

  @Override
  double shrink(double magnitude, double step) {
    double near = Interval.clamp(magnitude - step * lambda, 0, lambda);
    double far = Math.max(magnitude, gamma * lambda);
    if (step >= gamma - 1) {
      // The objective is concave in between, so one of the outer pieces wins.
      return cost(far, magnitude, step) < cost(near, magnitude, step) ? far : near;
    }
    if (magnitude <= lambda * (1 + step)) {
      return near;
    }
    return magnitude - step * (far - magnitude) / (gamma - 1 - step);
  }

  private double cost(double x, double magnitude, double step) {
    return (x == 0 ? 0 : step * penalty(x)) + (x - magnitude) * (x - magnitude) / 2;
  }
}
