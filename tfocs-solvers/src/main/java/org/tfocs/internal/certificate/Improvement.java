package org.tfocs.internal.certificate;

import java.util.Arrays;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.Composite;

/**
 * Looks for a better point than one that a norm has passed, in a problem without terms. A norm
 * overlooks entries whose gradient is small only because of their units.
 *
 * <p>Entries whose residual is large for their own terms take a proximal gradient step, those of
 * like terms together, that should gain a few times the tolerance. Only an objective that does fall
 * counts, so a right answer is never refused.
 */
final class Improvement {
  /**
   * An entry is tried if its own relative residual is over this times the tolerance's root, as what
   * it can gain goes with the square.
   */
  private static final double SUSPECT = 0.1;

  /** Entries whose terms are within this factor of each other are tried together. */
  private static final double ALIKE = 1e3;

  private static final int MOST_TRIALS = 8;

  /** A step under this share of an entry has too few digits to give its residual. */
  private static final double VISIBLE = 1e-9;

  private final Composite problem;
  private final ProxKernel h;
  private final double[] x;
  private final double[] image;
  private final double value;
  private final double[] descent;
  private final double[] moved;

  /** Prepares the search from x, which has the image Ax + b, f's value and the descent −Aᵀ∇f. */
  Improvement(Composite problem, double[] x, double[] image, double value, double[] descent) {
    this.problem = problem;
    this.h = problem.h();
    this.x = x;
    this.image = image;
    this.value = value;
    this.descent = descent;
    this.moved = new double[x.length];
  }

  /**
   * Returns the relative residual of entries that lower the objective by more than the gain, or 0
   * if none are found.
   *
   * @param sizes the size of the terms in each entry of the descent
   * @param step a step that suits the largest of them
   */
  double residual(double[] sizes, double step, double tolerance, double gain) {
    double share = Math.max(SUSPECT * Math.sqrt(tolerance), 2 * tolerance);
    double[] residuals = suspects(sizes, step, share);
    double[] untried = new double[x.length];
    Arrays.setAll(untried, j -> residuals[j] > 0 ? Math.max(residuals[j], sizes[j]) : 0);
    double[] group = new double[x.length];
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      double largest = Vectors.maxAbs(untried);
      if (!(largest > 0)) {
        break;
      }
      double worst = 0;
      for (int j = 0; j < x.length; j++) {
        group[j] = untried[j] * ALIKE > largest ? residuals[j] : 0;
        if (group[j] > 0) {
          worst = Math.max(worst, group[j] / untried[j]);
          untried[j] = 0;
        }
      }
      double steepness = Vectors.norm(group);
      if (change(group, 4 * gain / steepness / steepness) < -gain) {
        return Math.max(worst, share);
      }
    }
    return 0;
  }

  /**
   * Returns |x − x̂| / t for each entry that is suspect, by its gradient or by how far it moves,
   * and 0 for the rest. Each is judged at the first of ever longer steps that it can feel.
   */
  private double[] suspects(double[] sizes, double firstStep, double share) {
    double[] residuals = new double[x.length];
    boolean[] known = new boolean[x.length];
    double t = firstStep;
    for (int trial = 0; trial < MOST_TRIALS && stepTo(t); trial++) {
      double needed = Double.POSITIVE_INFINITY;
      for (int j = 0; j < x.length; j++) {
        if (!known[j]) {
          double move = Math.abs(moved[j] - x[j]);
          double visible = VISIBLE * Math.abs(x[j]);
          double own = Math.min(t * sizes[j], Math.max(Math.abs(x[j]), Math.abs(moved[j])));
          residuals[j] = move > share * own ? move / t : 0;
          known[j] = Math.max(t * sizes[j], move) >= visible;
          needed = known[j] ? needed : Math.min(needed, sizes[j] > 0 ? visible / sizes[j] : t);
        }
      }
      t = ALIKE * needed;
    }
    return residuals;
  }

  /** Takes a proximal gradient step, and returns whether it stayed within the range of doubles. */
  private boolean stepTo(double t) {
    if (!(t > 1e-300 && t < 1e300)) {
      return false;
    }
    Vectors.addScaled(x, t, descent, moved);
    if (!Vectors.isFinite(moved)) {
      return false;
    }
    h.prox(moved, t, moved);
    return Vectors.isFinite(moved);
  }

  /** Returns a bound on the objective's change when the group's nonzero entries take a step. */
  private double change(double[] group, double t) {
    if (!stepTo(t)) {
      return 0;
    }
    for (int j = 0; j < x.length; j++) {
      moved[j] = group[j] > 0 ? moved[j] : x[j];
    }
    if (h.separable().isEmpty()) {
      h.prox(moved, Composite.TINY_STEP, moved);
    }
    double ofH = Composite.valueNear(h, moved) - Composite.valueNear(h, x);
    double[] shift = new double[image.length];
    double[] shifted = new double[image.length];
    double[] slope = new double[image.length];
    Vectors.addScaled(moved, -1, x, moved);
    problem.a().forward(moved, shift);
    Vectors.addScaled(image, 1, shift, shifted);
    if (!Vectors.isFinite(shifted)) {
      return 0;
    }
    double ofF = problem.f().valueAndGradient(shifted, slope) - value;
    // By convexity the far slope bounds the change too, and rounding seldom fools both.
    return ofH + Math.max(ofF, Vectors.dot(slope, shift));
  }
}
