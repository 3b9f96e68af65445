package org.tfocs.ops.internal.search;

import org.tfocs.ops.internal.prox.Rounding;

/**
 * The level θ with Σ max(aᵢ − θ, 0) = total, in expected linear time.
 *
 * <p>Any subset S gives the lower bound (Σ_S aᵢ − total) / |S|, which discards most entries in one
 * pass. Each further pass discards a fixed share of those left or gains digits of θ, so in doubles
 * there are few. θ is kept as a sum of two doubles, so that the excesses add up to the total even
 * when that is far smaller than the entries.
 */
public final class WaterLevel {
  /** With more entries above the level than this, the rounding of their sum is worth repairing. */
  private static final int MANY = 256;

  /** Entries scanned between updates of the bound. */
  private static final int CHUNK = 256;

  private final double[] candidates;
  private double coarse;
  private double fine;
  private int above;

  /** Creates a search over this many entries. */
  public WaterLevel(int size) {
    candidates = new double[size];
  }

  /** Finds the level of the entries, or of their magnitudes, for a finite total ≥ 0. */
  public void find(double[] a, boolean magnitudes, double total) {
    double largest = Double.NEGATIVE_INFINITY;
    double twicePositive = 0;
    for (double entry : a) {
      double value = magnitudes ? Math.abs(entry) : entry;
      if (value > largest) {
        largest = value;
      }
      twicePositive += value + Math.abs(value);
    }
    coarse = largest;
    fine = 0;
    if (!Double.isFinite(twicePositive)) {
      coarse = Double.NaN;
    } else if (Math.abs(twicePositive / 2 - total) <= 4 * Rounding.EPSILON * total) {
      coarse = 0;
    } else if (total > 0) {
      fine = search(a, magnitudes, total, -total);
      if (above > MANY) {
        double margin = Rounding.SLACK * (Math.abs(coarse) + total);
        coarse += fine;
        fine = search(a, magnitudes, total, -margin);
      }
    }
  }

  /** Returns θ. */
  public double level() {
    return coarse + fine;
  }

  /** Returns max(a − θ, 0). */
  public double excess(double a) {
    return Math.max((a - coarse) - fine, 0);
  }

  /** Returns θ − coarse, which is known to be at least {@code floor}. */
  private double search(double[] a, boolean magnitudes, double total, double floor) {
    int count = 0;
    double bound = floor;
    double sum = 0;
    for (int from = 0; from < a.length; from += CHUNK) {
      int known = count;
      for (int i = from; i < Math.min(from + CHUNK, a.length); i++) {
        double value = (magnitudes ? Math.abs(a[i]) : a[i]) - coarse;
        candidates[count] = value;
        count += oneIfAtLeast(value, bound);
      }
      for (int k = known; k < count; k++) {
        sum += candidates[k];
      }
      // Lowered a little, so that rounding cannot discard an entry that is above the level.
      double estimate = (sum - total) / count;
      bound = Math.max(bound, estimate - Rounding.SLACK * Math.abs(estimate));
    }
    return settle(count, sum, total);
  }

  /** Reads a sign bit, since a branch here would be mispredicted for every other entry. */
  private static int oneIfAtLeast(double value, double bound) {
    return (int) (~Double.doubleToRawLongBits(value - bound) >>> 63);
  }

  /** The bound from all the candidates is the level once it discards none of them. */
  private double settle(int count, double sum, double total) {
    above = count;
    double level = (sum - total) / count;
    while (true) {
      int kept = 0;
      for (int k = 0; k < above; k++) {
        double value = candidates[k];
        candidates[kept] = value;
        kept += oneIfAtLeast(value, level);
      }
      if (kept == above || kept == 0) {
        return level;
      }
      double keptSum = 0;
      for (int k = 0; k < kept; k++) {
        keptSum += candidates[k];
      }
      above = kept;
      level = (keptSum - total) / kept;
    }
  }
}
