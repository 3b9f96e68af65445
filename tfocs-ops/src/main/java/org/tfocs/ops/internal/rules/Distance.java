package org.tfocs.ops.internal.rules;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.Rounding;

/** h(x) = λ dist(x, C). Its prox moves by step · λ towards the projection, and no further. */
public final class Distance implements ConjugateKernel {
  private final double lambda;
  private final ProxKernel set;
  private final double[] nearest;

  /** Binds a finite λ to a set in this many entries. */
  public Distance(double lambda, ProxKernel set, int size) {
    if (!set.isIndicator()) {
      throw new IllegalArgumentException("set must be an indicator, such as those of Sets");
    }
    this.lambda = lambda;
    this.set = set;
    this.nearest = new double[size];
  }

  private double distance(double[] x) {
    set.prox(x, 1, nearest);
    return Vectors.distance(x, nearest);
  }

  @Override
  public double value(double[] x) {
    return lambda * distance(x);
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    double share = Rounding.scaleInto(step * lambda, distance(v));
    for (int i = 0; i < v.length; i++) {
      out[i] = share == 1 ? nearest[i] : v[i] + share * (nearest[i] - v[i]);
    }
  }

  @Override
  public boolean isConvex() {
    return set.isConvex();
  }

  /** The set's support function, on ‖y‖ ≤ λ. Its domain is a cone, which scaling cannot enter. */
  @Override
  public Optional<Conjugate> conjugate() {
    return set.conjugate()
        .map(
            support ->
                new Conjugate() {
                  @Override
                  public double value(double[] y) {
                    return support.value(y) + Rounding.indicator(Vectors.norm(y) - lambda, lambda);
                  }

                  @Override
                  public double feasibleScale(double[] y) {
                    return Math.min(
                        support.feasibleScale(y), Rounding.scaleInto(lambda, Vectors.norm(y)));
                  }
                });
  }
}
