package org.tfocs.ops.internal.norms;

import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.Rounding;

/** The set where a norm is at most a radius. */
abstract class Ball implements ConjugateKernel {
  final double radius;

  Ball(double radius) {
    this.radius = radius;
  }

  abstract double norm(double[] x);

  @Override
  public final double value(double[] x) {
    return Rounding.indicator(norm(x) - radius, radius);
  }

  @Override
  public final double feasibleScale(double[] x) {
    return Rounding.scaleInto(radius, norm(x));
  }

  @Override
  public final boolean isIndicator() {
    return true;
  }
}
