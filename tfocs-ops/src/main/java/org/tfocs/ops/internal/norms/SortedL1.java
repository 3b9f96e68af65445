package org.tfocs.ops.internal.norms;

import java.util.Arrays;
import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.DualBall;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Rounding;
import org.tfocs.ops.internal.search.Isotonic;

/**
 * h(x) = Σ wᵢ abs(x)₍ᵢ₎, with weights and magnitudes both decreasing. Its prox is the isotonic fit
 * to the sorted magnitudes less step · w, cut off at 0.
 */
public final class SortedL1 implements ConjugateKernel {
  private final double[] weights;
  private final double[] sorted;
  private final double[] fitted;
  private final Isotonic isotonic;

  private SortedL1(double[] weights) {
    this.weights = weights;
    this.sorted = new double[weights.length];
    this.fitted = new double[weights.length];
    this.isotonic = new Isotonic(weights.length);
  }

  /** Returns the norm with these weights, one for each entry of an argument of any shape. */
  public static ProxFunction of(Entries weights) {
    weights.nonNegative();
    for (int i = 1; i < weights.count(); i++) {
      if (weights.get(i) > weights.get(i - 1)) {
        throw new IllegalArgumentException(
            "weights must be decreasing, but rise from %s to %s%s"
                .formatted(weights.get(i - 1), weights.get(i), weights.at(i)));
      }
    }
    return ProxFunction.ofKernel(
        shape ->
            new SortedL1(
                (Shapes.size(shape) == weights.count() ? weights : weights.fit(shape)).values()));
  }

  /** Sorts the magnitudes above a floor, increasing, and returns how many there are. */
  private int sortAbove(double floor, double[] x) {
    int count = 0;
    for (double entry : x) {
      if (!(Math.abs(entry) <= floor)) {
        sorted[count++] = Math.abs(entry);
      }
    }
    Arrays.sort(sorted, 0, count);
    return count;
  }

  @Override
  public double value(double[] x) {
    int count = sortAbove(0, x);
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += weights[count - 1 - k] * sorted[k];
    }
    return sum;
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    if (!Vectors.isFinite(v)) {
      Arrays.fill(out, Double.NaN);
      return;
    }
    // Magnitudes up to the least threshold end at 0 and move no other.
    double floor = step * weights[weights.length - 1];
    int count = sortAbove(floor, v);
    for (int k = 0; k < count; k++) {
      fitted[k] = sorted[k] - step * weights[count - 1 - k];
    }
    isotonic.fit(fitted, count);
    int first = 0;
    while (first < count && fitted[first] <= 0) {
      first++;
    }
    // Equal magnitudes get equal fits, so a search by value stands in for the permutation.
    for (int i = 0; i < v.length; i++) {
      double magnitude = Math.abs(v[i]);
      out[i] =
          first == count || magnitude < sorted[first]
              ? 0
              : Math.copySign(fitted[Arrays.binarySearch(sorted, first, count, magnitude)], v[i]);
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return DualBall.of(this, this::dualScale, weights.length);
  }

  /** The k largest magnitudes may add up to the k largest weights. */
  private double dualScale(double[] y) {
    int count = sortAbove(weights[weights.length - 1], y);
    double scale = 1;
    double allowed = 0;
    double sum = 0;
    for (int k = 0; k < count; k++) {
      allowed += weights[k];
      sum += sorted[count - 1 - k];
      scale = Math.min(scale, Rounding.scaleInto(allowed, sum));
    }
    return scale;
  }
}
