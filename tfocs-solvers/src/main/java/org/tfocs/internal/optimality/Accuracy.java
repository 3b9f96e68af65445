package org.tfocs.internal.optimality;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.ProblemScale;
import org.tfocs.internal.problem.RandomProbes;
import org.tfocs.internal.problem.SmoothHessian;
import org.tfocs.ops.internal.prox.Lengths;

/**
 * The error that the objective may have at a candidate: the tolerance times its size, or what
 * doubles can resolve of it if that is more.
 */
final class Accuracy {
  /** A relative error up to this may be rounding, in a sum of many terms or after many steps. */
  static final double ROUNDING = 2e-13;

  /** A quantity counts as no smaller than this share of the terms that cancel in it. */
  static final double CANCELLED = 1e-4;

  /** Columns that differ by this share of themselves are not taken for dependent. */
  static final double INDEPENDENT = 1e-11;

  /** An objective under this share of the products that cancel in it counts as zero. */
  private static final double ZERO = 1e-11;

  /**
   * The objective's rounding error may be this many tolerances before it is no longer certified.
   */
  private static final double UNRESOLVED = 100;

  private static final double EPSILON = Math.ulp(1.0);

  /** The error that is allowed. */
  final double allowed;

  /**
   * The objective's rounding error, relative to its size, if cancellation in a product makes that
   * too large to certify; otherwise 0.
   */
  final double unresolved;

  /** Whether the objective is zero but for rounding, as that of an exact fit is. */
  final boolean isZero;

  /** Whether the terms that cancel in Ax leave the objective more rounding than the tolerance. */
  final boolean cancelsInProduct;

  /** The rounding error of each entry of ∇f, over ε; 0 if f does not tell its Hessian. */
  final double[] gradientTerms;

  /** The size of the terms in each entry of each Bᵢx + cᵢ. */
  final List<double[]> termSizes;

  /**
   * Returns the objective's size. Its parts may cancel, as they do far along a flat direction, and
   * must not hide it.
   */
  static double size(Evaluation at) {
    return Double.isNaN(at.objective)
        ? at.parts
        : Math.max(Math.abs(at.objective), CANCELLED * at.parts);
  }

  Accuracy(Evaluation at, SmoothHessian hessian, double tolerance, SplittableRandom random) {
    double[] x = at.point.x();
    int rows = at.image.length;
    double[] product = new double[rows];
    Vectors.addScaled(at.image, -1, at.problem.a().offset(), product);
    double[] terms = new double[rows];
    at.problem.a().forward(RandomProbes.scramble(random, x, new double[x.length]), terms);
    Arrays.setAll(
        terms,
        i ->
            Math.copySign(
                Math.max(Math.abs(terms[i]), Math.abs(product[i])), random.nextBoolean() ? 1 : -1));
    gradientTerms = new double[rows];
    hessian.times(terms, gradientTerms);
    double[] scratch = new double[rows];

    // Relative errors e in the terms change the objective by about e·linear + e²·quadratic. Of
    // linear, the inherent part would be there even if nothing cancelled in Ax and Bx.
    double[] squares = Vectors.multiply(terms, gradientTerms, new double[rows]);
    double quadratic = Lengths.l1(squares) / 2;
    double ofTerms = Vectors.norm(Vectors.multiply(terms, at.lossGradient, scratch));
    double ofProduct = at.isCompensated ? 0 : ofTerms;
    double linear = ofProduct;
    double inherent = at.parts + Vectors.norm(Vectors.multiply(product, at.lossGradient, scratch));
    double cancellation =
        Vectors.norm(terms) > Vectors.norm(product)
            ? Vectors.norm(terms) / Vectors.norm(product)
            : 1;

    // ½wᵀPw + qᵀw + d cancels inside f too. That has to be resolved, but does not make the
    // objective zero.
    boolean isForm =
        !SmoothHessian.isDiagonal(at.problem.f()) && at.problem.f().quadratic().isPresent();
    double inside = isForm ? quadratic / cancellation / cancellation : 0;
    if (isForm) {
      inherent += Math.abs(at.problem.f().value(new double[rows]));
    }
    if (!isForm && (at.isCompensated || !SmoothHessian.isDiagonal(at.problem.f()))) {
      Arrays.fill(gradientTerms, 0);
    }
    termSizes = at.terms.stream().map(term -> term.termSizes(random, x)).toList();
    for (int i = 0; i < termSizes.size(); i++) {
      double[] z = at.point.dual(i);
      double[] work = Vectors.multiply(termSizes.get(i), z, new double[z.length]);
      // At a penalty's kinks a rounding error of either sign raises the value, so they add up.
      linear += at.terms.get(i).term.g().isIndicator() ? Vectors.norm(work) : Lengths.l1(work);
      inherent +=
          Vectors.norm(
              Vectors.multiply(at.terms.get(i).term.map().offset(), z, new double[z.length]));
    }
    inherent += Vectors.norm(Vectors.multiply(x, takenByProx(at), new double[x.length]));

    if (at.terms.isEmpty()
        && at.problem.isLinear()
        && Vectors.maxAbs(at.descent) == 0
        && at.problem.h().separable().isEmpty()) {
      // With no gradient, what has to cancel is inside h.
      inherent += Vectors.norm(x) * ProblemScale.slope(at.problem.h(), x, Vectors.norm(x));
    }

    linear = Math.max(linear, inherent);
    double size = size(at);
    double rounding = 4 * EPSILON * (linear + inside + 4 * EPSILON * quadratic);
    cancelsInProduct =
        4 * EPSILON * ofProduct > tolerance * size && CANCELLED * ofProduct > inherent;
    double exact = Math.max(CANCELLED * tolerance, ROUNDING);
    double digits = Math.pow(exact / cancellation, 2);
    // A fit is exact by its typical row, so that one heavy row hides no other.
    double fitted =
        size
                <= digits
                    * (isForm
                        ? Math.min(
                            quadratic, fittedByForm(hessian, product) * cancellation * cancellation)
                        : quadratic)
            ? digits
                * rows
                * Arrays.stream(squares).map(Math::abs).sorted().toArray()[(rows - 1) / 2]
            : 0;
    double zero = ZERO * inherent + fitted + 16 * EPSILON * (linear + EPSILON * quadratic);
    isZero = size <= zero;
    allowed = Math.max(tolerance * size + rounding, isZero ? zero : 0);
    // What the data's own last digits leave open is no fault of the answer's; what Ax loses by
    // cancelling is.
    boolean isLost =
        rounding > UNRESOLVED * tolerance * size
            && (at.isCompensated || CANCELLED * (linear + inside) > inherent);
    // Columns that count as dependent cannot also carry the answer.
    boolean leansOnDependence = INDEPENDENT * ofTerms > Math.max(size, inherent);
    unresolved =
        isZero
            ? 0
            : isLost ? rounding / size : leansOnDependence ? Math.max(1, rounding / size) : 0;
  }

  /**
   * Returns ½⟨w, Hw⟩. Far along a flat direction of H it is only rounding, however large its terms
   * are.
   */
  private static double fittedByForm(SmoothHessian hessian, double[] w) {
    double[] curved = new double[w.length];
    hessian.times(w, curved);
    return Math.abs(Vectors.dot(w, curved)) / 2;
  }

  /**
   * Returns the part of the descent that h takes up. The rest is an error, and grows with an x that
   * runs off.
   */
  private static double[] takenByProx(Evaluation at) {
    double[] x = at.point.x();
    double step = CANCELLED * Vectors.norm(x) / Vectors.norm(at.descent);
    if (!(step > 1e-100 && step < 1e100)) {
      return at.descent;
    }
    double[] taken = new double[x.length];
    double[] nearest = new double[x.length];
    Vectors.addScaled(x, step, at.descent, taken);
    at.problem.h().prox(taken, step, nearest);
    Arrays.setAll(taken, j -> taken[j] == nearest[j] && taken[j] != x[j] ? 0 : at.descent[j]);
    return taken;
  }
}
