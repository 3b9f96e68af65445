package org.tfocs.ops.internal.norms;

import static java.lang.Double.POSITIVE_INFINITY;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Rounding;
import org.tfocs.ops.internal.search.Knapsack;

/** The set Σ wᵢ abs(xᵢ) ≤ r. A weight of 0 frees an entry, and one of +∞ holds it at 0. */
public final class WeightedL1Ball extends Ball {
  private final Entries weights;
  private final Knapsack knapsack;
  private final double[] magnitudes;

  /** Creates the ball of a finite radius, with a weight for each entry. */
  public WeightedL1Ball(double radius, Entries weights) {
    super(radius);
    this.weights = weights;
    this.magnitudes = new double[weights.count()];
    this.knapsack =
        new Knapsack(
            weights.map(w -> w == POSITIVE_INFINITY ? 0 : w),
            Entries.ZERO,
            Entries.of(POSITIVE_INFINITY),
            magnitudes.length);
  }

  @Override
  double norm(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += Rounding.times(weights.get(i), Math.abs(x[i]));
    }
    return sum;
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    for (int i = 0; i < v.length; i++) {
      magnitudes[i] = weights.get(i) == POSITIVE_INFINITY ? 0 : Math.abs(v[i]);
    }
    if (norm(magnitudes) > radius) {
      knapsack.project(magnitudes, radius, magnitudes);
    }
    for (int i = 0; i < v.length; i++) {
      out[i] = Math.copySign(magnitudes[i], v[i]) + 0.0;
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(
        y -> {
          double largest = 0;
          for (int i = 0; i < y.length; i++) {
            largest = Math.max(largest, y[i] == 0 ? 0 : Math.abs(y[i] / weights.get(i)));
          }
          return largest == POSITIVE_INFINITY ? largest : radius * largest;
        });
  }
}
