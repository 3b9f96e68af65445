package org.tfocs.internal.newton;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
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

  FreeEntries(PiecewiseQuadratic h, double[] x, double[] gradient, double[] scratch) {
    BitSet free = new BitSet();
    DoubleStream.Builder wishes = DoubleStream.builder();
    for (int j = 0; j < x.length; j++) {
      double offset = x[j] - h.kink(j);
      double smooth = offset == 0 ? gradient[j] : gradient[j] + h.curvature(j) * offset;
      double up =
          x[j] >= h.upper(j)
              ? Double.POSITIVE_INFINITY
              : smooth + (offset >= 0 ? h.slopeAbove(j) : h.slopeBelow(j));
      double down =
          x[j] <= h.lower(j)
              ? Double.NEGATIVE_INFINITY
              : smooth + (offset > 0 ? h.slopeAbove(j) : h.slopeBelow(j));
      if (up == down) {
        free.set(j);
        scratch[j] = up;
      } else {
        scratch[j] = up < 0 ? up : Math.max(down, 0);
        if (scratch[j] != 0) {
          wishes.add(Math.abs(scratch[j]));
        }
      }
    }
    violation = Vectors.norm(scratch);
    double[] eager = wishes.build().toArray();
    int room = Math.max((int) (GROWTH * free.cardinality()), (int) (5 * Math.sqrt(x.length)));
    isPartial = eager.length > room;
    double least = isPartial ? nearlyLargest(room, eager) : Double.MIN_VALUE;
    entries =
        IntStream.range(0, x.length)
            .filter(j -> Math.abs(scratch[j]) >= least || free.get(j))
            .toArray();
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
