package org.tfocs.ops.internal.norms;

import java.util.Arrays;
import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Lengths;
import org.tfocs.ops.internal.prox.Rounding;
import org.tfocs.ops.internal.search.Knapsack;

/**
 * h(x) = λ‖x‖₁ on Σx = total. The prox is soft(v − θ); split into its positive and negative parts,
 * that is a knapsack problem in twice as many entries.
 */
public final class L1WithSum implements ConjugateKernel {
  private final double lambda;
  private final double total;
  private final Knapsack knapsack;
  private final double[] parts;

  /** Creates the function of this many entries. */
  public L1WithSum(double lambda, double total, int size) {
    this.lambda = lambda;
    this.total = total;
    this.parts = new double[2 * size];
    Arrays.fill(parts, size, 2 * size, Double.NEGATIVE_INFINITY);
    Entries lower = Entries.of("lower", parts);
    Entries upper = lower.map(bound -> bound == 0 ? Double.POSITIVE_INFINITY : 0);
    this.knapsack = new Knapsack(Entries.of(1), lower, upper, parts.length);
  }

  @Override
  public double value(double[] x) {
    double miss = -total;
    for (double entry : x) {
      miss += entry;
    }
    double norm = Lengths.l1(x);
    return lambda * norm + Rounding.indicator(Math.abs(miss), norm);
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    // θ absorbs a common shift, so the side that must carry the total is spared a huge threshold.
    double threshold = step * lambda;
    double shift = Math.signum(total) * threshold;
    for (int i = 0; i < v.length; i++) {
      parts[i] = v[i] + (shift - threshold);
      parts[v.length + i] = v[i] + (shift + threshold);
    }
    knapsack.project(parts, total, parts);
    for (int i = 0; i < v.length; i++) {
      out[i] = parts[i] + parts[v.length + i];
    }
  }

  /** h*(y) is the least θ · total with ‖y − θ‖∞ ≤ λ. */
  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(
        new Conjugate() {
          @Override
          public double value(double[] y) {
            double most = extreme(y, 1);
            double least = -extreme(y, -1);
            return total * (total > 0 ? most - lambda : least + lambda)
                + Rounding.indicator(most - least - 2 * lambda, Math.abs(most) + Math.abs(least));
          }

          @Override
          public double feasibleScale(double[] y) {
            return Rounding.scaleInto(2 * lambda, extreme(y, 1) + extreme(y, -1));
          }
        });
  }

  private static double extreme(double[] y, double sign) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double entry : y) {
      largest = Math.max(largest, sign * entry);
    }
    return largest;
  }
}
