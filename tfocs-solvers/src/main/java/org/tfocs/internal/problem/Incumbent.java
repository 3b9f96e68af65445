package org.tfocs.internal.problem;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.internal.Vectors;

/**
 * The best point that a run has seen, which a failed run returns and the next method starts from.
 */
public final class Incumbent {
  /**
   * Above this, the certificate's error no longer says which of two points is nearer the optimum.
   */
  private static final double INFORMATIVE = 1e-2;

  /**
   * The price of a violation, in units of the objective's slope. It is well above any likely
   * multiplier.
   */
  private static final double PENALTY = 1e3;

  /**
   * Growth of x or of the gradient by this factor may be a run off, so the objectives are compared
   * too.
   */
  private static final double RUNAWAY = 10;

  private static final double OUT_OF_SIGHT = 1e12;

  /**
   * A candidate with its error. Its objective and violation cost products, so they wait until they
   * are needed.
   */
  private final class Scored {
    final Candidate point;
    final double error;
    final double gradientNorm;
    private double objective;
    private double violation = Double.NaN;

    Scored(Candidate point, double objective, double error, double gradientNorm) {
      this.point = point;
      this.gradientNorm = gradientNorm;
      this.objective = objective;
      this.error = error;
    }

    double objective() {
      objective = Double.isNaN(objective) ? problem.objective(point.x()) : objective;
      return objective;
    }

    double violation() {
      violation = Double.isNaN(violation) ? problem.violation(point.x()) : violation;
      return violation;
    }
  }

  private final Composite problem;
  private final Candidate start;
  private @Nullable Scored best;
  private ToDoubleFunction<Candidate> error = point -> Double.POSITIVE_INFINITY;
  private boolean startIsWeighed;
  private double price = Double.NaN;

  /** Starts a run's record. */
  public Incumbent(Composite problem, Candidate start) {
    this.problem = problem;
    this.start = start;
  }

  /** Sets what works out a candidate's error. */
  public void measureBy(ToDoubleFunction<Candidate> error) {
    this.error = error;
  }

  /** Offers a finite candidate that has not been checked. */
  public void offer(Candidate point) {
    offer(point, Double.NaN, error.applyAsDouble(point), Double.POSITIVE_INFINITY);
  }

  /**
   * Keeps a copy of a finite candidate unless it is worse than the best. The objective may be NaN,
   * and the error +∞, if it is not known.
   */
  public void offer(Candidate point, double objective, double error, double gradientNorm) {
    Scored offered = new Scored(point, objective, error, gradientNorm);
    if (best == null || !isBetter(best, offered)) {
      Candidate copy = best == null ? new Candidate(problem) : best.point;
      copy.setWhereSizesAgree(point);
      best = new Scored(copy, offered.objective, error, gradientNorm);
      best.violation = offered.violation;
    }
  }

  /** Returns a copy of the best point, which may be the start's projection on h's domain. */
  public Candidate best() {
    if (!startIsWeighed) {
      startIsWeighed = true;
      Candidate first = new Candidate(problem);
      first.setWhereSizesAgree(start);
      problem.h().prox(first.x(), Composite.TINY_STEP, first.x());
      Scored scored = new Scored(first, Double.NaN, Double.POSITIVE_INFINITY, 0);
      best = first.isFinite() && (best == null || isBetter(scored, best)) ? scored : best;
    }
    Candidate copy = new Candidate(problem);
    copy.setWhereSizesAgree(best == null ? start : best.point);
    return copy;
  }

  private boolean isBetter(Scored a, Scored b) {
    if (hasRunOff(a, b) || hasRunOff(b, a)) {
      return hasRunOff(b, a);
    }
    if (!problem.terms().isEmpty() && Math.min(a.error, b.error) < INFORMATIVE) {
      Scored nearer = a.error < b.error ? a : b;
      Scored other = a.error < b.error ? b : a;
      // A relative residual is small also where the iterates have run off, and all its terms with
      // them.
      boolean suspect =
          nearer.gradientNorm > RUNAWAY * other.gradientNorm
              || Vectors.norm(nearer.point.x()) > RUNAWAY * Vectors.norm(other.point.x());
      return (a.error < b.error) != (suspect && nearer.objective() > merit(other));
    }
    // The true price may cost a decomposition. The points' own slopes commonly settle the matter.
    double saved = b.violation() - a.violation();
    double slope = Math.min(a.gradientNorm, b.gradientNorm);
    if (Double.isNaN(price)
        && slope < Double.POSITIVE_INFINITY
        && PENALTY * slope * Math.abs(saved) > Math.abs(a.objective() - b.objective())) {
      return saved > 0;
    }
    double first = merit(a);
    double second = merit(b);
    // Near the optimum the objectives agree to rounding, or they may be unknown.
    return Math.abs(first - second) > 1e-13 * Math.min(Math.abs(first), Math.abs(second))
        ? first < second
        : a.error < b.error;
  }

  /**
   * Far along a flat direction the objective is only the rounding of its terms, and may seem to
   * fall.
   */
  private static boolean hasRunOff(Scored far, Scored near) {
    double length = Vectors.norm(near.point.x());
    return near.error < Math.min(1, far.error)
        && length > 0
        && Vectors.norm(far.point.x()) > OUT_OF_SIGHT * length;
  }

  private double merit(Scored scored) {
    if (scored.violation() == 0) {
      return scored.objective();
    }
    price = Double.isNaN(price) ? PENALTY * ProblemScale.of(problem, start).gradientScale() : price;
    return scored.objective() + price * scored.violation();
  }
}
