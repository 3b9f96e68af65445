package org.tfocs.internal.optimality;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.ProblemScale;

/**
 * The relative KKT residual: how nearly the optimality conditions hold, in norm, beside the terms
 * that must cancel in them.
 */
final class Stationarity {
  /** The share of the terms inside Bᵢᵀzᵢ that is the floor of its size. */
  private static final double DUAL_FLOOR = 1e-2;

  private final Evaluation at;
  private final double tolerance;

  /** The floor's share of the gradient's scale, and the test step's share of ‖x‖. */
  private final double share;

  private final KktResidual inclusion;
  private final GradientScale scale;
  private final double[] sizes;

  Stationarity(Evaluation at, double tolerance) {
    this.at = at;
    this.tolerance = tolerance;
    this.share = Math.min(1, Math.max(Accuracy.CANCELLED, Accuracy.ROUNDING / tolerance));
    this.inclusion = new KktResidual(at.problem.h(), at.problem.size(), "the prox");
    this.scale = new GradientScale(at.problem);
    this.sizes = at.terms.isEmpty() ? at.summands : new double[at.problem.size()];
  }

  /** Returns whether the floor, which costs products, is known at this point or not needed. */
  boolean hasFloor() {
    return scale.isCurrent(at.point.x(), at.lossGradient) || at.problem.isLinear();
  }

  void measureFloor() {
    scale.measure(at.point.x(), at.image, at.lossGradient);
  }

  /** Returns the norm of the gradient's summands. */
  double gradientNorm() {
    return Vectors.norm(sizes);
  }

  /**
   * Returns whether the last residual of h's condition is no more than the rounding of the
   * gradient.
   */
  boolean isAtRounding() {
    return Vectors.distance(at.point.x(), inclusion.moved()) / inclusion.step()
        <= Accuracy.ROUNDING * (Vectors.norm(scale.sizes()) + gradientNorm());
  }

  /** Returns the largest relative residual of zᵢ ∈ ∂gᵢ(Bᵢx + cᵢ). */
  double ofTerms() {
    double dualScale =
        Math.max(
            at.point.dualNorm(),
            Math.max(share * Vectors.norm(scale.sizes()), DUAL_FLOOR * gradientNorm()));
    double worst = 0;
    for (int i = 0; i < at.terms.size(); i++) {
      worst = Math.max(worst, at.terms.get(i).residual(at.point.x(), at.point.dual(i), dualScale));
    }
    return worst;
  }

  /**
   * Returns the relative residual of descent ∈ ∂h(x). Entries at a kink or a bound have none, so
   * however large their terms are, they do not count towards the scale of the others.
   */
  double ofProx() {
    double[] x = at.point.x();
    if (!at.terms.isEmpty()) {
      double floor =
          IntStream.range(0, at.terms.size())
              .mapToDouble(i -> DUAL_FLOOR * at.terms.get(i).columnSize(at.point.dual(i)))
              .max()
              .orElse(0);
      Arrays.setAll(sizes, j -> Math.max(at.summands[j], floor));
    }
    double length = share * Vectors.norm(x);
    double all = size(x, false);
    double residual = inclusion.measure(x, at.descent, length, all);
    if (all == 0 && length > 0 && residual > tolerance && at.terms.isEmpty()) {
      // With no gradient, what has to cancel is inside h.
      double own = share * ProblemScale.slope(at.problem.h(), x, Vectors.norm(x));
      return own > 0 ? inclusion.measure(x, at.descent, length, own) : residual;
    }
    if (all == 0 || length == 0) {
      return residual;
    }
    double free = size(x, true);
    if (free == 0) {
      return residual;
    }
    free = Math.max(free, 1e-12 * all);
    if (free >= 1e-2 * all) {
      return Math.min(1, residual * all / free);
    }
    if (residual > tolerance) {
      return residual;
    }
    // The longer step sees more of the small entries, but less of an entry that is near a kink.
    double refined = inclusion.measure(x, at.descent, length, free);
    return Math.max(residual, refined * free / Math.max(free, size(x, true)));
  }

  /** Returns the norm of the terms' sizes, over all entries or over those not held in place. */
  private double size(double[] x, boolean freeOnly) {
    double[] floors = scale.sizes();
    double[] moved = inclusion.moved();
    double step = inclusion.step();
    double unit = Math.max(Vectors.maxAbs(sizes), Vectors.maxAbs(floors));
    double sum = 0;
    for (int j = 0; j < x.length && unit > 0; j++) {
      boolean active = freeOnly && moved[j] == x[j] && x[j] + step * at.descent[j] != x[j];
      if (!active) {
        double floor = share * floors[j];
        // Math.max would be several times slower.
        double size = (floor > sizes[j] ? floor : sizes[j]) / unit;
        sum += size * size;
      }
    }
    return unit * Math.sqrt(sum);
  }
}
