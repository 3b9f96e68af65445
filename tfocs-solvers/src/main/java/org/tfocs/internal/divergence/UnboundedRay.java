package org.tfocs.internal.divergence;

import static org.tfocs.internal.divergence.RecessionCone.FAR;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.tfocs.api.Conjugate;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.Separable;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.RandomProbes;
import org.tfocs.ops.internal.prox.Lengths;
import org.tfocs.regression.Fit;

/**
 * A direction d of unbounded descent: rays along d stay in every domain, and the functions' slopes
 * far out on them sum to less than zero. Whether any such ray is feasible is another question.
 */
final class UnboundedRay implements Ray {
  /** The share of the slopes' sizes by which their sum must be negative; a flat ray is not. */
  private static final double FALLING = 1e-5;

  /**
   * In a linear program a smaller share will do, if duals this many times the costs could not make
   * it up.
   */
  private static final double LARGEST_DUAL = 1e6;

  private final Composite problem;
  private final double[] x;
  private final double gradientNorm;
  private final SplittableRandom random;
  private double slope;
  private double slopeSize;

  /** By how much the ray may leave the domains, rounding included; +∞ unless all are boxes. */
  private double strayed;

  /** Creates the claim at x, where the gradient's terms have this size. */
  UnboundedRay(Composite problem, double[] x, double gradientNorm, SplittableRandom random) {
    this.problem = problem;
    this.x = x;
    this.gradientNorm = gradientNorm;
    this.random = random;
  }

  /** Returns false if h is not convex, or every function is known to have a lower bound. */
  static boolean isPossible(Composite problem) {
    boolean bounded =
        isBoundedBelow(problem.f().conjugate(), problem.a().outputs())
            && isBoundedBelow(problem.h().conjugate(), problem.size())
            && problem.terms().stream().allMatch(t -> isBoundedBelow(t.g().conjugate(), t.size()));
    return problem.h().isConvex() && !bounded;
  }

  private static boolean isBoundedBelow(Optional<Conjugate> conjugate, int size) {
    return conjugate.isPresent() && Double.isFinite(conjugate.get().value(new double[size]));
  }

  @Override
  public Fit grade(double[] d) {
    slope = 0;
    slopeSize = 0;
    strayed = 0;
    Optional<Quadratic> quadratic = problem.f().quadratic();
    Fit fit = quadratic.isPresent() ? addQuadratic(quadratic.get(), d) : addSmooth(d);
    if (fit != Fit.NONE) {
      fit = fit.and(add(problem.h(), BoundMap.identity(d.length), d));
    }
    for (Composite.Term term : problem.terms()) {
      fit = fit == Fit.NONE ? fit : fit.and(add(term.g(), term.map(), d));
    }
    double share = problem.isLinear() ? Math.min(FALLING, LARGEST_DUAL * strayed) : FALLING;
    return slope < -share * Math.max(slopeSize, gradientNorm) ? fit : Fit.NONE;
  }

  /** Adds a quadratic f's slope, and grades HAd = 0. */
  private Fit addQuadratic(Quadratic hessian, double[] d) {
    BoundMap a = problem.a();
    double[] direction = new double[a.outputs()];
    double[] hessianProduct = new double[a.outputs()];
    double[] terms =
        RandomProbes.termSizes(
            random,
            d,
            a.outputs(),
            (scrambled, out) -> {
              a.forward(scrambled, direction);
              hessian.hessianTimes(direction, out);
            });
    double uncancelled = Math.abs(hessian.curvature(direction));
    a.forward(d, direction);
    hessian.hessianTimes(direction, hessianProduct);
    double curvature = hessian.curvature(direction);
    if (curvature < -FALLING * uncancelled) {
      slope += curvature * FAR / 2;
      return Fit.EXACT;
    }
    double[] gradient = new double[a.outputs()];
    if (!Double.isFinite(problem.f().valueAndGradient(a.offset(), gradient))) {
      return Fit.NONE;
    }
    addGradient(gradient, direction);
    return Fit.of(hessianProduct, terms, 0, 0)
        .and(curvature > 1e-15 * uncancelled ? Fit.ROUGH : Fit.EXACT);
  }

  /** Adds any other f's slope, far out. */
  private Fit addSmooth(double[] d) {
    int size = problem.a().outputs();
    double[] image = new double[size];
    double[] direction = new double[size];
    double[] gradient = new double[size];
    problem.a().forward(d, direction);
    problem.a().apply(x, image);
    double here = problem.f().value(image);
    Vectors.addScaled(image, FAR, direction, image);
    double there = problem.f().valueAndGradient(image, gradient);
    if (!Double.isFinite(there)) {
      return Fit.NONE;
    }
    addGradient(gradient, direction);
    // So far out a gradient may have lost its digits. The chord's slope is a lower bound.
    slope = Math.max(slope, (there - here) / FAR);
    return Fit.EXACT;
  }

  private void addGradient(double[] gradient, double[] direction) {
    for (int i = 0; i < gradient.length; i++) {
      slope += gradient[i] * direction[i];
      slopeSize += Math.abs(gradient[i] * direction[i]);
    }
    // A slope that is all in the direction's error must not count.
    slopeSize = Math.max(slopeSize, 0.1 * Vectors.norm(gradient) * Vectors.norm(direction));
  }

  /** Adds the slope of a function of a map, and grades how well the ray keeps to its domain. */
  private Fit add(ProxKernel function, BoundMap map, double[] d) {
    double[] direction = new double[map.outputs()];
    double[] inside = new double[map.outputs()];
    double[] stray = new double[map.outputs()];
    map.forward(d, direction);
    if (!(Vectors.norm(direction) < 1e20)) {
      return Fit.NONE;
    }
    new RecessionCone(function, false).prox(direction, 1, inside);
    Vectors.addScaled(direction, -1, inside, stray);
    double shared = function.separable().isPresent() ? 0 : Vectors.norm(inside);
    double[] terms = RandomProbes.termSizes(random, d, map.outputs(), map::forward);
    Fit fit = Fit.of(stray, terms, shared, 1e-2);
    strayed +=
        function.separable().flatMap(Separable::pieces).isPresent()
            ? Lengths.l1(stray) + Math.ulp(1.0) * Lengths.l1(terms)
            : Double.POSITIVE_INFINITY;
    if (fit != Fit.NONE && !function.isIndicator()) {
      double[] from = new double[map.outputs()];
      map.apply(x, from);
      double rise = farSlope(function, from, direction);
      double uncancelled =
          farSlope(function, from, RandomProbes.scramble(random, direction, stray));
      // Slopes that cancel inside the function, as in |x| − x, add up the other way.
      Vectors.scale(-1, direction, stray);
      double backwards = farSlope(function, from, stray);
      slope += rise;
      slopeSize +=
          Math.max(
              Math.max(Math.abs(rise), Math.abs(uncancelled)),
              Double.isFinite(backwards) ? Math.abs(backwards) : 0);
    }
    return fit;
  }

  private static double farSlope(ProxKernel function, double[] from, double[] direction) {
    double[] far = new double[from.length];
    Vectors.addScaled(from, FAR, direction, far);
    function.prox(far, Composite.TINY_STEP, far);
    return Vectors.isFinite(far)
        ? (Composite.valueNear(function, far) - Composite.valueNear(function, from)) / FAR
        : Double.NaN;
  }

  /** Minimize ⟨Ad, HAd⟩ / 2L + ½ Σ dist²(Bᵢd, cone of gᵢ) over the cone of h. */
  @Override
  public Composite conditions() {
    List<ConeDistance.Block> blocks = new ArrayList<>();
    for (Composite.Term term : problem.terms()) {
      blocks.add(ConeDistance.distance(term.map(), new RecessionCone(term.g(), false)));
    }
    problem
        .f()
        .quadratic()
        .ifPresent(hessian -> blocks.add(ConeDistance.curvature(problem.a(), hessian)));
    if (blocks.isEmpty()) {
      blocks.add(
          ConeDistance.distance(
              BoundMap.identity(x.length), new RecessionCone(problem.h(), false)));
    }
    return ConeDistance.over(new RecessionCone(problem.h(), false), blocks);
  }
}
