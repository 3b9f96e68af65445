package org.tfocs.internal.newton;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.search.Quickselect;

/**
 * The entries that a Newton step may move under a piecewise quadratic h, each with the piece that
 * it must stay on. Those off their kinks and bounds are free. Of those that want to leave one, the
 * most eager join, at most doubling the number.
 */
final class FreeEntries {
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
    int free = 0;
    DoubleStream.Builder wishes = DoubleStream.builder();
    for (int j = 0; j < x.length; j++) {
      double up = derivative(h, j, x[j], gradient[j], 1);
      double down = derivative(h, j, x[j], gradient[j], -1);
      if (up == down) {
        free++;
        // A free entry is marked by a derivative that is never quite 0.
        scratch[j] = up == 0 ? Double.MIN_VALUE : up;
      } else {
        scratch[j] = up < 0 ? up : Math.max(down, 0);
        if (scratch[j] != 0) {
          wishes.add(Math.abs(scratch[j]));
        }
      }
    }
    violation = Vectors.norm(scratch);
    double[] eager = wishes.build().toArray();
    int room = Math.max(free, (int) (5 * Math.sqrt(x.length)));
    isPartial = eager.length > room;
    double least = isPartial ? Quickselect.largest(room, eager) : 0;
    entries =
        IntStream.range(0, x.length)
            .filter(
                j ->
                    scratch[j] != 0
                        && (Math.abs(scratch[j]) >= least
                            || derivative(h, j, x[j], 0, 1) == derivative(h, j, x[j], 0, -1)))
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

  /** Returns the objective's derivative just above x (side 1) or just below it (side −1). */
  private static double derivative(
      PiecewiseQuadratic h, int j, double x, double gradient, int side) {
    if (side > 0 ? x >= h.upper(j) : x <= h.lower(j)) {
      return side * Double.POSITIVE_INFINITY;
    }
    double offset = x - h.kink(j);
    return gradient
        + h.curvature(j) * offset
        + (offset > 0 || (offset == 0 && side > 0) ? h.slopeAbove(j) : h.slopeBelow(j));
  }

  /** Returns the nearest value on an entry's piece. */
  double clamp(int k, double value) {
    return value < lower[k] ? lower[k] : value > upper[k] ? upper[k] : value;
  }
}
