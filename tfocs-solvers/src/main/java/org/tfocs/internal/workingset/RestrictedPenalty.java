package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.Equilibration;

/**
 * h as a function of the working set's entries, with the others held where they are, in the
 * variable of x = x₀ + diag(d)x̃, whose units even out the columns of h's blocks.
 *
 * <p>A block that lies only partly in the set takes its whole prox. That is the restriction's prox
 * as long as it leaves the other entries alone, as every norm that is blind to signs does with
 * zeros.
 */
final class RestrictedPenalty implements ProxKernel {
  /** The last prox, by position in the set, in the units of x. */
  final double[] last;

  private final double[] origin;
  private final double[] scales;
  private final int width;

  private final BlockPenalty penalty;

  /** The blocks of h that the set touches. */
  private final int[] touched;

  /** For each of those, the position of each entry, or −1 where it is held. */
  private final int[][] positions;

  private final double[] held;
  private final double[] block;
  private boolean leaked;

  RestrictedPenalty(BlockPenalty penalty, WorkingSet set, double[] x) {
    this.width = set.width;
    this.origin = set.gather(x);
    this.last = origin.clone();
    this.penalty = penalty;
    this.held = x;
    this.block = new double[penalty.largestSize()];
    if (penalty.isEntrywise()) {
      touched = set.entries;
      positions = new int[0][];
    } else {
      int[] places = new int[x.length];
      Arrays.fill(places, -1);
      for (int at = 0; at < set.size(); at++) {
        places[set.entries[at]] = at;
      }
      touched = IntStream.range(0, penalty.blocks()).filter(b -> touches(b, places)).toArray();
      positions =
          Arrays.stream(touched)
              .mapToObj(
                  b ->
                      IntStream.range(0, penalty.size(b))
                          .map(k -> places[penalty.entry(b, k)])
                          .toArray())
              .toArray(int[][]::new);
    }
    this.scales = Vectors.filled(set.size(), 1);
  }

  private boolean touches(int b, int[] places) {
    for (int k = 0; k < penalty.size(b); k++) {
      if (places[penalty.entry(b, k)] >= 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * Sets d to powers of two that bring each block's longest column near the median of those, and
   * returns it.
   */
  double[] evenOut(double[] ofColumns) {
    double[] norms = new double[scales.length];
    Arrays.setAll(norms, at -> ofColumns[at / width]);
    for (int[] places : positions) {
      double longest = 0;
      for (int at : places) {
        longest = at < 0 ? longest : Math.max(longest, norms[at]);
      }
      for (int at : places) {
        if (at >= 0) {
          norms[at] = longest;
        }
      }
    }
    double[] sorted = ofColumns.clone();
    Arrays.sort(sorted);
    double median = positions.length == 1 ? norms[0] : sorted[sorted.length / 2];
    Arrays.setAll(scales, at -> Equilibration.inversePowerOfTwo(norms[at] / median));
    return scales;
  }

  /**
   * Returns whether a prox has moved an entry that is held, so that it was not the restriction's.
   */
  boolean hasLeaked() {
    return leaked;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int t = 0; t < touched.length; t++) {
      fill(t, x);
      sum += penalty.value(touched[t], block);
    }
    return sum;
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    for (int t = 0; t < touched.length; t++) {
      double scale = fill(t, v);
      penalty.prox(touched[t], block, step * scale * scale);
      if (positions.length == 0) {
        last[t] = block[0];
        out[t] = (block[0] - origin[t]) / scale;
        continue;
      }
      int[] places = positions[t];
      double inverse = 1 / scale;
      for (int k = 0; k < places.length; k++) {
        if (places[k] >= 0) {
          last[places[k]] = block[k];
          out[places[k]] = (block[k] - origin[places[k]]) * inverse;
        } else {
          leaked |= block[k] != held[penalty.entry(touched[t], k)];
        }
      }
    }
  }

  /** Writes a block in h's own units, and returns its d. */
  private double fill(int t, double[] x) {
    if (positions.length == 0) {
      block[0] = origin[t] + scales[t] * x[t];
      return scales[t];
    }
    int[] places = positions[t];
    double scale = 1;
    for (int k = 0; k < places.length; k++) {
      if (places[k] >= 0) {
        scale = scales[places[k]];
        block[k] = origin[places[k]] + scale * x[places[k]];
      } else {
        block[k] = held[penalty.entry(touched[t], k)];
      }
    }
    return scale;
  }
}
