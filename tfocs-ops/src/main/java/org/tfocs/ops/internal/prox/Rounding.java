package org.tfocs.ops.internal.prox;

import java.util.Arrays;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;

/** How values treat infinite weights, and points that miss a domain by rounding. */
public final class Rounding {
  /** The spacing of doubles at 1. */
  public static final double EPSILON = 0x1p-52;

  /** The relative miss that still counts as inside a set. */
  public static final double SLACK = 1e-9;

  /** A step so small that a prox only projects on the domain. */
  public static final double VANISHING_STEP = 0x1p-300;

  private Rounding() {}

  /** Returns weight · x, where 0 · ∞ = 0. */
  public static double times(double weight, double x) {
    return x == 0 || (weight == 0 && !Double.isNaN(x)) ? 0 : weight * x;
  }

  /** Returns 0 if the excess is within rounding of terms of this size, else +∞. NaN stays NaN. */
  public static double indicator(double excess, double size) {
    if (excess <= 0 || (excess <= SLACK * size && excess < Double.POSITIVE_INFINITY)) {
      return 0;
    }
    return excess * Double.POSITIVE_INFINITY;
  }

  /** Returns min(1, radius / norm), the scale that brings a point into a ball. */
  public static double scaleInto(double radius, double norm) {
    return norm <= radius ? 1 : radius / norm;
  }

  /**
   * Returns whether x is so much smaller than the norm it was computed from that it should be
   * corrected once more. An x that is nothing but rounding is set to 0 first.
   */
  public static boolean cancelled(double before, double[] x) {
    double after = Vectors.norm(x);
    if (after <= 16 * EPSILON * before) {
      Arrays.fill(x, 0);
    }
    return after < 1e-3 * before && before < Double.POSITIVE_INFINITY;
  }

  /**
   * Returns h(x) for an x that was computed with an error of up to {@code reach}: where x is that
   * close to a closed domain, the value at the domain's nearest point.
   */
  public static double valueNear(ProxKernel h, double[] x, double reach) {
    double value = h.value(x);
    if (value != Double.POSITIVE_INFINITY || reach == 0 || !Vectors.isFinite(x)) {
      return value;
    }
    double[] nearest = new double[x.length];
    h.prox(x, VANISHING_STEP, nearest);
    if (!(Vectors.distance(x, nearest) <= reach + VANISHING_STEP / EPSILON)) {
      return value;
    }
    double near = h.value(nearest);
    // A barrier's value goes on growing as the step shrinks, and its edge is rightly outside.
    h.prox(x, VANISHING_STEP * EPSILON, nearest);
    double growth = h.value(nearest) - near;
    return growth <= SLACK * Math.abs(near) + Math.sqrt(VANISHING_STEP) ? near : value;
  }
}
