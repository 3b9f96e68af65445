package org.tfocs.internal.certificate;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.Composite;
import org.tfocs.internal.Noise;

/**
 * The size of the terms that cancel inside each entry of Aᵀ∇f(Ax + b). It is the floor of the
 * residual's scale, for when the gradient itself vanishes.
 *
 * <p>It is measured as the change in the gradient when every entry of x, and of ∇f, changes by a
 * random share of itself. So a gradient under a small multiple of it is the exact gradient of data
 * changed by that multiple.
 */
final class GradientScale {
  private static final double NUDGE = 1e-6;

  private final Composite problem;
  private final double[] start;
  private final SplittableRandom random = new SplittableRandom(1);
  private final double[] sizes;

  /** How far x may move, relative to itself, before the sizes are measured again. */
  private final double reach;

  private double[] measuredAt = new double[0];
  private double slopeThen;
  private double ceiling = Double.NaN;

  GradientScale(Composite problem, double[] start) {
    this.problem = problem;
    this.start = start;
    this.reach = problem.f().quadratic().isPresent() ? 0.3 : 1e-3;
    this.sizes = new double[problem.size()];
  }

  /** Returns the sizes, which are zeros unless they were measured near the current point. */
  double[] sizes() {
    return sizes;
  }

  /** Returns Σ sizeⱼ|xⱼ|, the size of the terms that cancel inside f's value. */
  double workAt(double[] x) {
    double work = 0;
    for (int j = 0; j < x.length; j++) {
      work += sizes[j] * Math.abs(x[j]);
    }
    return work;
  }

  /** Forgets sizes measured far from here, and returns whether any are left. */
  boolean isCurrent(double[] x, double[] slope) {
    boolean current =
        measuredAt.length > 0
            && Vectors.distance(x, measuredAt) <= reach * Vectors.norm(x)
            && (slopeThen == 0 || Vectors.norm(slope) >= 0.1 * slopeThen);
    if (!current && measuredAt.length > 0) {
      Arrays.fill(sizes, 0);
      measuredAt = new double[0];
    }
    return current;
  }

  /**
   * Measures at x, with image Ax + b and slope ∇f there.
   *
   * @param share the share of the sizes that will serve as the floor
   */
  void measure(double[] x, double[] image, double[] slope, double share) {
    double[] nudged = new double[image.length];
    double[] change = new double[image.length];
    problem.a().forward(Noise.scramble(random, x, sizes), nudged);
    Vectors.addScaled(image, NUDGE, nudged, nudged);
    if (Double.isFinite(problem.f().valueAndGradient(nudged, change))) {
      Vectors.combine(1 / NUDGE, change, -1 / NUDGE, slope, change);
    } else {
      Arrays.fill(change, 0);
    }
    boolean slopeMatters = Vectors.norm(slope) > 0.1 * Vectors.norm(change);
    problem.a().adjoint(change, sizes);
    // Iterates that run off to infinity must not bring an ever larger floor with them.
    double size = share * Vectors.norm(sizes);
    Vectors.scale(size > 0 ? Math.min(1, ceiling() / size) : 1, sizes, sizes);

    double[] fromSlope = new double[sizes.length];
    if (slopeMatters || size == 0) {
      problem.a().adjoint(Noise.scramble(random, slope, change), fromSlope);
    }
    for (int j = 0; j < sizes.length; j++) {
      double entry = Math.abs(sizes[j]) + Math.abs(fromSlope[j]);
      sizes[j] = Double.isFinite(entry) ? entry : 0;
    }
    measuredAt = x.clone();
    slopeThen = slopeMatters ? Vectors.norm(slope) : 0;
  }

  private double ceiling() {
    if (Double.isNaN(ceiling)) {
      ceiling = Double.POSITIVE_INFINITY;
      // Only a quadratic is sure to be defined at the origin, or a function that started there.
      if (problem.f().quadratic().isPresent() || Vectors.norm(start) == 0) {
        double atOrigin = Vectors.norm(problem.gradient(new double[start.length]));
        ceiling = atOrigin > 0 ? 1e2 * atOrigin : ceiling;
      }
    }
    return ceiling;
  }
}
