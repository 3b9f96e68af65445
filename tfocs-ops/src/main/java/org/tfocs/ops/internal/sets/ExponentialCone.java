package org.tfocs.ops.internal.sets;

import java.util.Arrays;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.Interval;
import org.tfocs.ops.internal.prox.Rounding;

/**
 * The closure of y·exp(x/y) ≤ z with y &gt; 0.
 *
 * <p>A point that projects on the curved boundary is a sum of positive multiples of a ray (ρ, 1,
 * exp ρ) and of its normal (1, 1 − ρ, −exp(−ρ)). Its x and y fix the multiples as a/q and b/q, with
 * a = (ρ − 1)x + y, b = x − ρy and q = ρ² − ρ + 1. Its z then leaves one equation, a·exp ρ −
 * b·exp(−ρ) = qz, which has one root where a and b are positive.
 */
public final class ExponentialCone extends Cone {
  /** Beyond these the ray's direction no longer changes in doubles. */
  private static final double LEAST_RATIO = -1e30;

  private static final double GREATEST_RATIO = 800;
  private static final int ITERATION_LIMIT = 300;

  /** Creates the cone, which has three entries. */
  public ExponentialCone(int size) {
    super(size);
    if (size != 3) {
      throw new IllegalArgumentException(
          "the argument of exponentialCone must have 3 entries, but has "
              + size
              + "; Prox.eachRow makes a product of cones");
    }
  }

  @Override
  void project(double[] v) {
    double size = Vectors.maxAbs(v);
    if (!Double.isFinite(size)) {
      Arrays.fill(v, Double.NaN);
    } else if (v[0] <= 0 && v[1] <= 0) {
      v[1] = 0;
      v[2] = Math.max(v[2], 0);
    } else if (v[0] > 0 && v[0] * Math.exp(v[1] / v[0] - 1) <= -v[2]) {
      Arrays.fill(v, 0);
    } else if (v[1] <= 0 || v[1] * Math.exp(v[0] / v[1]) > v[2]) {
      projectOnRay(root(v[0] / size, v[1] / size, v[2] / size), v);
    }
  }

  private static void projectOnRay(double rho, double[] v) {
    double y = rho > 0 ? Math.exp(-rho) : 1 / (1 - rho);
    double z = rho > 0 ? 1 : y * Math.exp(rho);
    double x = rho * y;
    double length = Math.max(x * v[0] + y * v[1] + z * v[2], 0) / (x * x + y * y + z * z);
    v[0] = length * x + 0.0;
    v[1] = length * y;
    v[2] = length * z;
  }

  /** Newton's method on the equation times exp(−|ρ|), within a bracket that it keeps. */
  private static double root(double x, double y, double z) {
    double low = Interval.clamp(x > 0 ? 1 - y / x : LEAST_RATIO, LEAST_RATIO, GREATEST_RATIO);
    double high = Interval.clamp(y > 0 ? x / y : GREATEST_RATIO, low, GREATEST_RATIO);
    double rho = Interval.clamp(0, low, high);
    double lastMove = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < ITERATION_LIMIT; iteration++) {
      double decay = Math.exp(-Math.abs(rho));
      double up = rho > 0 ? 1 : decay * decay;
      double down = rho > 0 ? decay * decay : 1;
      double a = (rho - 1) * x + y;
      double b = x - rho * y;
      double miss = a * up - b * down - (rho * (rho - 1) + 1) * z * decay;
      double slope = (a + x) * up + (b + y) * down - (2 * rho - 1) * z * decay;
      if (miss < 0) {
        low = rho;
      } else {
        high = rho;
      }
      double next = rho - miss / (slope - Math.signum(rho) * miss);
      double reach = 1 + Math.abs(rho);
      if (!(next >= low && next <= high && Math.abs(next - rho) <= Math.min(lastMove / 2, reach))) {
        next = Interval.clamp((low + high) / 2, rho - reach, rho + reach);
      }
      lastMove = Math.abs(next - rho);
      rho = next;
      if (lastMove <= Rounding.EPSILON * reach) {
        break;
      }
    }
    return rho;
  }
}
