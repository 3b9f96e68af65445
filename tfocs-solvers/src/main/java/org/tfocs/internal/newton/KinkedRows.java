package org.tfocs.internal.newton;

import java.util.Arrays;
import java.util.List;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.internal.Vectors;

/**
 * Piecewise linear functions of one row each, inside an augmented Lagrangian. At w, with the
 * multiplier z and the penalty ρᵢ = ρ·weightᵢ, a row's envelope has the slope
 *
 * <pre>u = clamp(z + ρᵢ(w − kink), slope below, slope above)</pre>
 *
 * <p>or that of a bound which it has passed. The row is active, with the curvature ρᵢ, where no
 * clamp holds.
 */
final class KinkedRows {
  /** w, u and z. */
  final double[] at;

  final double[] slopes;
  final double[] multipliers;
  final double[] weights;
  final boolean[] active;
  double rho;

  private final double[] kinks;
  private final double[] below;
  private final double[] above;
  private final double[] lower;
  private final double[] upper;
  private final boolean[] bounded;

  /**
   * Between these values of w a row's slope stays as it is. Testing that is quicker than clamping.
   */
  private final double[] from;

  private final double[] to;

  /**
   * The rows whose slope changes along the step in hand, and the others' sum of u times the step.
   */
  private final int[] changing;

  private int changed;
  private double steady;

  /** Takes the pieces of consecutive functions of these sizes, and leaves out their curvature. */
  KinkedRows(List<PiecewiseQuadratic> functions, int[] sizes) {
    int count = Arrays.stream(sizes).sum();
    at = new double[count];
    slopes = new double[count];
    multipliers = new double[count];
    weights = new double[count];
    active = new boolean[count];
    kinks = new double[count];
    below = new double[count];
    above = new double[count];
    lower = new double[count];
    upper = new double[count];
    bounded = new boolean[count];
    changing = new int[count];
    from = Vectors.filled(count, Double.POSITIVE_INFINITY);
    to = new double[count];
    for (int f = 0, i = 0; f < sizes.length; f++) {
      PiecewiseQuadratic pieces = functions.get(f);
      for (int k = 0; k < sizes[f]; k++, i++) {
        kinks[i] = pieces.kink(k);
        below[i] = pieces.slopeBelow(k);
        above[i] = pieces.slopeAbove(k);
        lower[i] = pieces.lower(k);
        upper[i] = pieces.upper(k);
        bounded[i] = Double.isFinite(lower[i]) || Double.isFinite(upper[i]);
      }
    }
  }

  /** Returns the jump of a row's slope at its kink. */
  double jump(int i) {
    return above[i] - below[i];
  }

  boolean isBounded(int i) {
    return bounded[i];
  }

  /** Returns the sum over the rows of the jump times the distance from the kink. */
  double spread() {
    double sum = 0;
    for (int i = 0; i < at.length; i++) {
      sum += jump(i) * Math.abs(at[i] - kinks[i]);
    }
    return sum;
  }

  private double slope(int i, double w) {
    double penalty = rho * weights[i];
    double u = multipliers[i] + penalty * (w - kinks[i]);
    u = u < below[i] ? below[i] : u;
    u = u > above[i] ? above[i] : u;
    return bounded[i]
        ? Math.min(
            Math.max(u, multipliers[i] + penalty * (w - upper[i])),
            multipliers[i] + penalty * (w - lower[i]))
        : u;
  }

  /** Works out u and the active rows, and writes the change in u. */
  void update(double[] change) {
    for (int i = 0; i < at.length; i++) {
      if (isSteady(i, at[i])) {
        change[i] = 0;
        continue;
      }
      double u = slope(i, at[i]);
      change[i] = u - slopes[i];
      slopes[i] = u;
      active[i] = (u != below[i] && u != above[i]) || (bounded[i] && lower[i] == upper[i]);
      double edge = kinks[i] + (u - multipliers[i]) / (rho * weights[i]);
      from[i] =
          active[i] || bounded[i]
              ? Double.POSITIVE_INFINITY
              : u == below[i] ? Double.NEGATIVE_INFINITY : edge;
      to[i] = u == above[i] ? Double.POSITIVE_INFINITY : edge;
    }
  }

  private boolean isSteady(int i, double w) {
    return w > from[i] && w < to[i];
  }

  /** Moves z to u, and multiplies ρ. */
  void nextRound(double growth) {
    rho *= growth;
    for (int i = 0; i < at.length; i++) {
      if (multipliers[i] != slopes[i]) {
        multipliers[i] = slopes[i];
        from[i] = Double.POSITIVE_INFINITY;
      }
    }
  }

  /** Prepares {@link #slopeAlong} for shares up to the one given, and returns it there. */
  double aim(double[] step, double longest) {
    changed = 0;
    steady = 0;
    for (int i = 0; i < at.length; i++) {
      if (isSteady(i, at[i] + longest * step[i])) {
        steady += slopes[i] * step[i];
      } else {
        changing[changed++] = i;
      }
    }
    return slopeAlong(step, longest);
  }

  /** Returns the derivative of the envelopes' sum at a share of the step. */
  double slopeAlong(double[] step, double share) {
    double sum = steady;
    for (int k = 0; k < changed; k++) {
      int i = changing[k];
      sum += slope(i, at[i] + share * step[i]) * step[i];
    }
    return sum;
  }

  /** Returns Σ (u − z)²/ρᵢ, the size of the pending step in z. */
  double dualStepEnergy() {
    double sum = 0;
    for (int i = 0; i < at.length; i++) {
      double step = slopes[i] - multipliers[i];
      sum += step == 0 ? 0 : step * step / weights[i];
    }
    return sum / rho;
  }

  /**
   * Returns about what the active rows add to the duality gap, by being off their kinks and bounds.
   */
  double gap() {
    double sum = 0;
    for (int i = 0; i < at.length; i++) {
      sum += active[i] ? Math.max(jump(i), Math.abs(slopes[i])) * Math.abs(at[i] - nearest(i)) : 0;
    }
    return sum;
  }

  /** Returns the kink or bound that holds an active row, and w itself for any other. */
  double nearest(int i) {
    double w = active[i] ? at[i] + (multipliers[i] - slopes[i]) / (rho * weights[i]) : at[i];
    double held = Math.abs(w - lower[i]) < Math.abs(w - upper[i]) ? lower[i] : upper[i];
    held = jump(i) > 0 && !(Math.abs(w - held) < Math.abs(w - kinks[i])) ? kinks[i] : held;
    return Math.max(lower[i], Math.min(active[i] ? held : w, upper[i]));
  }
}
