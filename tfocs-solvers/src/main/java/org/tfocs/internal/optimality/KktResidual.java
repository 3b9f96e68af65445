package org.tfocs.internal.optimality;

import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.Breakdown;

/**
 * Measures how far y is from being a subgradient of a function at x.
 *
 * <p>With x̂ = prox(x + ty, t), the vector y + (x − x̂)/t is exactly a subgradient at x̂. Given a
 * length and a slope, and t = length / slope, the one number ‖x − x̂‖ / length therefore bounds the
 * change in x relative to the length, and the change in y relative to the slope, that make the
 * inclusion true.
 */
final class KktResidual {
  /** A displacement under this share of a point's norm is the prox's own rounding. */
  private static final double ROUNDING = 4e-16;

  private static final double[] ANY_LENGTH = {1, 1e-8, 1e8, 1e-16, 1e16, 1e-24, 1e24};
  private static final double HUGE_STEP = 1e40;

  /**
   * A move of this share of x may be a jump of a non-convex prox, which a step so much shorter
   * avoids.
   */
  private static final double JUMP = 1e-2;

  private final ProxKernel function;
  private final String name;
  private final double[] moved;
  private double[] probe = new double[0];
  private double step = 1;

  KktResidual(ProxKernel function, int size, String name) {
    this.function = function;
    this.name = name;
    this.moved = new double[size];
  }

  /** Returns the x̂ of the last measurement. */
  double[] moved() {
    return moved;
  }

  /** Returns the t of the last measurement. */
  double step() {
    return step;
  }

  /** Returns the relative distance. Either scale may be 0, where the problem gives none. */
  double measure(double[] x, double[] y, double length, double dualScale) {
    if (dualScale == 0) {
      // The claim is that x minimizes the function, which the longest step tests best.
      double distance = displace(x, y, function.isConvex() ? HUGE_STEP : 1 / HUGE_STEP);
      return distance == 0 ? 0 : distance / Math.max(Vectors.norm(x), Math.max(length, distance));
    }
    if (length == 0) {
      return atOrigin(x, y, dualScale);
    }
    double distance = displace(x, y, length / dualScale);
    double relative = distance / length;
    if (relative > JUMP && !function.isConvex()) {
      // A small gradient makes the step long, and the prox then leaves even an exact stationary
      // point.
      double near = Math.max(displace(x, y, JUMP * length / dualScale), Math.ulp(Vectors.norm(x)));
      return Math.min(relative, near / (JUMP * length));
    }
    if (distance <= ROUNDING * Vectors.norm(x) && function.isConvex()) {
      // A prox that works far from x, as a translated one does, may have rounded the step away.
      relative = Math.max(relative, probe(x, y, 1e7 * length, dualScale, 0));
      relative = Math.max(relative, probe(x, y, 1e14 * length, dualScale, 0));
    }
    return relative;
  }

  /** With no length to go by, the inclusion must hold at every length. */
  private double atOrigin(double[] x, double[] y, double dualScale) {
    if (!function.isConvex()) {
      return displace(x, y, 1e-24 / dualScale) / 1e-24;
    }
    double rounding = 100 * ROUNDING * (ownScale(x) + Vectors.norm(x));
    double worst = -1;
    double worstLength = 1;
    for (int i = 0; i < ANY_LENGTH.length && worst < 1e-2; i++) {
      double relative = probe(x, y, ANY_LENGTH[i], dualScale, rounding);
      if (relative > worst) {
        worst = relative;
        worstLength = ANY_LENGTH[i];
      }
    }
    displace(x, y, worstLength / dualScale);
    return Math.max(worst, 0);
  }

  /**
   * Returns the norm of the function's minimizer, at which its prox may round; 0 if it has none.
   */
  private double ownScale(double[] x) {
    function.prox(x, HUGE_STEP / 1e6, moved);
    double nearer = Vectors.norm(moved);
    function.prox(x, HUGE_STEP, moved);
    return Vectors.norm(moved) <= 2 * nearer ? nearer : 0;
  }

  private double displace(double[] x, double[] y, double t) {
    step = Math.max(1e-300, Math.min(t, 1e300));
    Vectors.addScaled(x, step, y, moved);
    function.prox(moved, step, moved);
    if (!Vectors.isFinite(moved) && Math.abs(Math.log10(step)) > 100) {
      // So extreme a step is no fair test of the prox, and passes nothing.
      Vectors.copy(x, moved);
      return Double.MAX_VALUE;
    }
    Breakdown.unlessFinite(moved, name);
    return Vectors.distance(x, moved);
  }

  /** A further test, at a length so far from the problem's that an overflow there says nothing. */
  private double probe(double[] x, double[] y, double length, double dualScale, double rounding) {
    double t = length / dualScale;
    if (probe.length == 0) {
      probe = new double[x.length];
    }
    Vectors.addScaled(x, t, y, probe);
    if (!(t > 1e-300 && t < 1e300 && Vectors.isFinite(probe))) {
      return 0;
    }
    function.prox(probe, t, probe);
    double distance = Vectors.distance(x, probe);
    return distance > rounding && Double.isFinite(distance) ? distance / length : 0;
  }
}
