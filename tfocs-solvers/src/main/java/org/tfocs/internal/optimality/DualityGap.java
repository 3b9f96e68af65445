package org.tfocs.internal.optimality;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.Conjugate;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.RandomProbes;

/**
 * The duality gap, as a sum of Fenchel–Young gaps φ(w) + φ*(y) − ⟨w, y⟩, one for each function. The
 * dual point is u = ∇f and the zᵢ, shrunk until −Aᵀu − Σ Bᵢᵀzᵢ is in the domain of h*.
 */
final class DualityGap {
  /** The length of a prox step, as a share of ‖x‖. */
  private static final double SHORT = 1e-2;

  private final Composite problem;
  private final Optional<Conjugate> ofF;
  private final Optional<Conjugate> ofH;
  private final List<Optional<Conjugate>> ofTerms;
  private final double[] forH;
  private final double[] forF;
  private final double[][] forTerms;
  private @Nullable Boolean isProof;

  private DualityGap(Composite problem) {
    this.problem = problem;
    this.ofF = problem.f().conjugate();
    this.ofH = problem.h().conjugate();
    this.ofTerms = problem.terms().stream().map(term -> term.g().conjugate()).toList();
    this.forH = new double[problem.size()];
    this.forF = new double[problem.a().outputs()];
    this.forTerms =
        problem.terms().stream().map(term -> new double[term.size()]).toArray(double[][]::new);
  }

  /** Returns the bound, if every conjugate is known. */
  static Optional<DualityGap> of(Composite problem) {
    boolean known =
        problem.f().conjugate().isPresent()
            && problem.h().conjugate().isPresent()
            && problem.terms().stream().allMatch(term -> term.g().conjugate().isPresent());
    return known ? Optional.of(new DualityGap(problem)) : Optional.empty();
  }

  /**
   * Returns whether a gap proves the objective by itself. It does not if dom h* has no room around
   * 0 in some direction, as for a cone, since h* must then forgive a miss by rounding, in norm,
   * which a large optimum multiplies.
   */
  boolean isProof() {
    isProof = isProof == null ? hasRoomAroundZero() : isProof;
    return isProof;
  }

  private boolean hasRoomAroundZero() {
    if (problem.h().separable().isPresent()) {
      return true;
    }
    RandomProbes.uniform(new SplittableRandom(1), forH);
    if (isSubgradientAtZero(1) && isSubgradientAtZero(-1)) {
      return true;
    }
    Conjugate conjugate = ofH.orElseThrow();
    double scale = conjugate.feasibleScale(forH);
    Vectors.scale(-1, forH, forH);
    return scale > 0 && conjugate.feasibleScale(forH) > 0;
  }

  /**
   * Returns whether a minute multiple of the probe is in ∂h(0). A spectral norm shows that without
   * a decomposition.
   */
  private boolean isSubgradientAtZero(double sign) {
    double[] point = new double[forH.length];
    Vectors.scale(sign, forH, point);
    problem.h().prox(point, 1e20, point);
    return Vectors.maxAbs(point) == 0;
  }

  /** Returns the gap, or NaN if there is no dual feasible point at hand. */
  double gap(Evaluation at) {
    Candidate point = at.point;
    List<TermResidual> terms = at.terms;
    double[] descent = at.descent;
    double[] lossGradient = at.lossGradient;
    double scale = ofH.orElseThrow().feasibleScale(descent);
    if (scale == 0 && !terms.isEmpty() && problem.hessianMultiple().orElse(0) > 0) {
      // As in denoising, A = aI: u + descent/a leaves nothing for h*, at a cost of ‖descent‖²/2s.
      Vectors.addScaled(
          lossGradient, 1 / problem.a().identityMultiple().orElseThrow(), descent, forF);
      Arrays.fill(forH, 0);
      lossGradient = forF;
      descent = forH;
      scale = 1;
    }
    for (int i = 0; i < terms.size(); i++) {
      scale = Math.min(scale, ofTerms.get(i).orElseThrow().feasibleScale(point.dual(i)));
    }
    // A linear f has one dual point, which cannot shrink.
    if (!(scale > 0) || (scale < 1 && problem.isLinear() && Vectors.norm(at.lossGradient) > 0)) {
      return Double.NaN;
    }
    return gap(at, scale, lossGradient, descent);
  }

  /**
   * Returns the gap at another dual point, for a diagonal A without terms: a subgradient of h near
   * the descent, and the u that cancels it. That needs no room in dom h*, which an unpenalised
   * entry does not leave.
   */
  double gapFromProx(Evaluation at) {
    double[] x = at.point.x();
    double step = SHORT * Vectors.norm(x) / Vectors.norm(at.descent);
    Optional<double[]> diagonal =
        at.terms.isEmpty()
                && step > 0
                && Double.isFinite(step)
                && problem.h().separable().isPresent()
            ? problem.a().diagonal()
            : Optional.empty();
    if (diagonal.isEmpty()) {
      return Double.NaN;
    }
    double[] y = new double[x.length];
    double[] u = new double[x.length];
    Vectors.addScaled(x, step, at.descent, y);
    problem.h().prox(y, step, u);
    for (int j = 0; j < x.length; j++) {
      u[j] = (u[j] - y[j]) / step / diagonal.get()[j];
    }
    problem.a().adjoint(u, y);
    Vectors.scale(-1, y, y);
    double scale = ofH.orElseThrow().feasibleScale(y);
    return scale > 0 ? gap(at, scale, u, y) : Double.NaN;
  }

  private double gap(Evaluation at, double scale, double[] lossGradient, double[] descent) {
    Candidate point = at.point;
    List<TermResidual> terms = at.terms;
    double gap =
        at.objective
            + pairing(ofF, scale, lossGradient, at.image, forF)
            + pairing(ofH, scale, descent, point.x(), forH);
    for (int i = 0; i < terms.size(); i++) {
      gap += pairing(ofTerms.get(i), scale, point.dual(i), terms.get(i).image, forTerms[i]);
    }
    return Double.isFinite(gap) ? Math.abs(gap) : Double.NaN;
  }

  private static double pairing(
      Optional<Conjugate> conjugate, double scale, double[] y, double[] w, double[] scaled) {
    Vectors.scale(scale, y, scaled);
    return conjugate.orElseThrow().value(scaled) - Vectors.dot(w, scaled);
  }
}
