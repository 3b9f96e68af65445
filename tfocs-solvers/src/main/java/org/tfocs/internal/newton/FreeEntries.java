package org.tfocs.internal.newton;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.internal.Vectors;

/**
 * The entries that a Newton step may move under a piecewise quadratic h, each with the piece that
 * it must stay on. Those off their kinks and bounds are free. Of those that want to leave one, the
 * most eager join.
 */
final class FreeEntries {
  /** Entries that join in larger numbers mostly have to leave again. */
  private static final double GROWTH = 0.4;

  final int[] entries;

  /** The objective's derivative, h's second derivative, and the ends of the piece. */
  final double[] derivatives;

  final double[] curvatures;
  final double[] lower;
  final double[] upper;

  /** The norm of the least subgradient, over all entries. */
  final double violation;

  /** Whether any entry that wants to move was left out. */
  final boolean isPartial;

  /** The interval of h's slopes at each entry, which is worked out again only where x has moved. */
  static final class Slopes {
    private final PiecewiseQuadratic h;
    private final double[] at;
    private final double[] down;
    private final double[] up;

    Slopes(PiecewiseQuadratic h, int size) {
      this.h = h;
      at = Vectors.filled(size, Double.NaN);
      down = new double[size];
      up = new double[size];
    }

    private void moveTo(double[] x) {
      for (int j = 0; j < x.length; j++) {
        if (x[j] != at[j]) {
          at[j] = x[j];
          double offset = x[j] - h.kink(j);
          double curved = offset == 0 ? 0 : h.curvature(j) * offset;
          up[j] =
              x[j] >= h.upper(j)
                  ? Double.POSITIVE_INFINITY
                  : curved + (offset >= 0 ? h.slopeAbove(j) : h.slopeBelow(j));
          down[j] =
              x[j] <= h.lower(j)
                  ? Double.NEGATIVE_INFINITY
                  : curved + (offset > 0 ? h.slopeAbove(j) : h.slopeBelow(j));
        }
      }
    }
  }

  FreeEntries(Slopes slopes, double[] x, double[] gradient, double[] scratch) {
    PiecewiseQuadratic h = slopes.h;
    slopes.moveTo(x);
    BitSet free = new BitSet();
    BitSet wishing = new BitSet();
    for (int j = 0; j < x.length; j++) {
      double up = gradient[j] + slopes.up[j];
      double down = gradient[j] + slopes.down[j];
      if (up == down) {
        free.set(j);
        scratch[j] = up;
      } else if (up >= 0 && down <= 0) {
        scratch[j] = 0;
      } else {
        wishing.set(j);
        scratch[j] = up < 0 ? up : down;
      }
    }
    violation = Vectors.norm(scratch);
    double[] eager = wishing.stream().mapToDouble(j -> Math.abs(scratch[j])).toArray();
    int room = Math.max((int) (GROWTH * free.cardinality()), (int) (5 * Math.sqrt(x.length)));
    isPartial = eager.length > room;
    double least = isPartial ? nearlyLargest(room, eager) : Double.MIN_VALUE;
    wishing.stream().filter(j -> Math.abs(scratch[j]) >= least).forEach(free::set);
    entries = free.stream().toArray();
    derivatives = Arrays.stream(entries).mapToDouble(j -> scratch[j]).toArray();
    curvatures = Arrays.stream(entries).mapToDouble(h::curvature).toArray();
    lower = new double[entries.length];
    upper = new double[entries.length];
    for (int k = 0; k < entries.length; k++) {
      int j = entries[k];
      boolean kinked = h.slopeBelow(j) != h.slopeAbove(j);
      boolean isAbove = x[j] > h.kink(j) || (x[j] == h.kink(j) && derivatives[k] < 0);
      lower[k] = kinked && isAbove ? Math.max(h.kink(j), h.lower(j)) : h.lower(j);
      upper[k] = kinked && !isAbove ? Math.min(h.kink(j), h.upper(j)) : h.upper(j);
    }
  }

  /** Returns the nearest value on an entry's piece. */
  double clamp(int k, double value) {
    return value < lower[k] ? lower[k] : value > upper[k] ? upper[k] : value;
  }

  /** Returns about the k-th largest of more than k values, from a sample of them. */
  private static double nearlyLargest(int k, double[] values) {
    int stride = 1 + k / 128;
    double[] sample =
        IntStream.range(0, values.length / stride)
            .mapToDouble(i -> values[i * stride])
            .sorted()
            .toArray();
    return sample[sample.length - k / stride];
  }
}
