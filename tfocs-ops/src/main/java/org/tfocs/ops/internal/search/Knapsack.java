package org.tfocs.ops.internal.search;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import java.util.Arrays;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Interval;
import org.tfocs.ops.internal.prox.Rounding;

/**
 * The projection on a box cut by a hyperplane: xᵢ = clamp(vᵢ − θcᵢ), with the θ that makes ⟨c, x⟩ =
 * d. Random pivots among the breakpoints find θ in expected linear time.
 */
public final class Knapsack {
  /** Each search from the last one's point gains about 16 digits. */
  private static final int SEARCHES = 4;

  private final Entries c;
  private final Entries lower;
  private final Entries upper;
  private final double[] point;
  private final int[] open;

  /** Up to this θ an entry is at its {@link #top}, and from its end on at its {@link #bottom}. */
  private final double[] starts;

  private final double[] ends;

  /** Creates the projection for this many entries. */
  public Knapsack(Entries c, Entries lower, Entries upper, int size) {
    this.c = c;
    this.lower = lower;
    this.upper = upper;
    this.point = new double[size];
    this.open = new int[size];
    this.starts = new double[size];
    this.ends = new double[size];
  }

  /** Returns the bound at which cᵢxᵢ is greatest. */
  public double top(int i) {
    return c.get(i) > 0 ? upper.get(i) : lower.get(i);
  }

  /** Returns the bound at which cᵢxᵢ is least. */
  public double bottom(int i) {
    return c.get(i) > 0 ? lower.get(i) : upper.get(i);
  }

  /** Writes the projection on a set that is not empty into {@code out}, which may be {@code v}. */
  public void project(double[] v, double d, double[] out) {
    if (!Vectors.isFinite(v)) {
      Arrays.fill(out, Double.NaN);
      return;
    }
    Vectors.copy(v, point);
    for (int i = 0; i < out.length; i++) {
      out[i] = Interval.clamp(point[i], lower.get(i), upper.get(i));
    }
    double tolerance = 2 * Rounding.EPSILON;
    for (int search = 0; search < SEARCHES && !meets(out, d, tolerance); search++) {
      move(multiplier(d), out);
      tolerance = (4 + Math.sqrt(out.length)) * Rounding.EPSILON;
    }
  }

  /** Returns whether ⟨c, x⟩ = d, to a tolerance relative to the terms. */
  public boolean meets(double[] x, double d, double tolerance) {
    double sum = 0;
    double size = 0;
    for (int i = 0; i < x.length; i++) {
      sum += c.get(i) * x[i];
      size += Math.abs(c.get(i) * x[i]);
    }
    return Math.abs(sum - d) <= tolerance * size;
  }

  private void move(double theta, double[] out) {
    for (int i = 0; i < out.length; i++) {
      if (c.get(i) != 0) {
        double moved = point[i] - theta * c.get(i);
        point[i] = Math.abs(moved) <= 2 * Rounding.EPSILON * Math.abs(point[i]) ? 0 : moved;
        out[i] = entry(i, theta, Interval.clamp(point[i], lower.get(i), upper.get(i)));
      }
    }
  }

  private double entry(int i, double theta, double between) {
    if (theta >= ends[i]) {
      return bottom(i);
    }
    return theta <= starts[i] ? top(i) : between;
  }

  private double multiplier(double d) {
    int count = 0;
    for (int i = 0; i < point.length; i++) {
      if (c.get(i) != 0) {
        starts[i] = (point[i] - top(i)) / c.get(i);
        ends[i] = (point[i] - bottom(i)) / c.get(i);
        open[count++] = i;
      }
    }
    // On (low, high), the entries no longer open add up to intercept − slope · θ.
    double low = NEGATIVE_INFINITY;
    double high = POSITIVE_INFINITY;
    double intercept = 0;
    double slope = 0;
    for (int round = 0; ; round++) {
      int kept = 0;
      for (int k = 0; k < count; k++) {
        int i = open[k];
        if (ends[i] <= low) {
          intercept += c.get(i) * bottom(i);
        } else if (starts[i] >= high) {
          intercept += c.get(i) * top(i);
        } else if (starts[i] > low || ends[i] < high) {
          open[kept++] = i;
        } else {
          intercept += c.get(i) * point[i];
          slope += c.get(i) * c.get(i);
        }
      }
      count = kept;
      if (count == 0) {
        break;
      }
      int chosen = open[Pivots.pick(round, count)];
      boolean useStart = starts[chosen] > low && (ends[chosen] >= high || round % 2 == 0);
      double pivot = useStart ? starts[chosen] : ends[chosen];
      if (intercept - slope * pivot + openSum(count, pivot) > d) {
        low = pivot;
      } else {
        high = pivot;
      }
    }
    double root = slope > 0 || intercept != d ? (intercept - d) / slope : 0;
    double theta = Interval.clamp(root, low, high);
    return Double.isFinite(theta) ? theta : Interval.clamp(0, low, high);
  }

  private double openSum(int count, double theta) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      int i = open[k];
      sum += c.get(i) * entry(i, theta, point[i] - theta * c.get(i));
    }
    return sum;
  }
}
