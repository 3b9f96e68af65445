package org.tfocs.internal.optimality;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BlockHessian;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.RandomProbes;
import org.tfocs.internal.problem.SmoothHessian;
import org.tfocs.ops.internal.linalg.ConjugateGradients;
import org.tfocs.ops.internal.linalg.Cost;
import org.tfocs.ops.internal.linalg.DenseQr;
import org.tfocs.ops.internal.matrices.GramSource;

/**
 * What is left to gain at a candidate, in the problem's own metric. Each function has an exact
 * subgradient near its argument, by its {@link Linearization}, and those miss stationarity by
 *
 * <pre>r = Aᵀu + ŷ + Σ Bᵢᵀẑᵢ</pre>
 *
 * <p>The least that the duality gap widens when they are changed so that r vanishes is the Newton
 * decrement
 *
 * <pre>½⟨r, (AᵀHA + W_h + Σ BᵢᵀWᵢBᵢ)⁻¹r⟩</pre>
 *
 * <p>Unlike a norm of r, it does not depend on the units of x, nor on how nearly its columns depend
 * on one another.
 */
final class NewtonDecrement {
  /** Up to this many entries, all are factored at once. */
  private static final int FEW = 64;

  /** The most columns that are worth a product, or a few gradients, each. */
  static final int MOST_BY_PRODUCTS = 200;

  /** A dual with less room than this many times r is taken to have none. */
  private static final double DEGENERATE = 100;

  private static final int MOST_ROUNDS = 3;

  /** The steps of conjugate gradients with one preconditioner. */
  private static final int MOST_STEPS = 50;

  /** The same for stored matrices, where they cost no more than a first-order solve. */
  private static final int MOST_STEPS_ON_DATA = 5000;

  /** The products that estimate the diagonal for each. Its errors add to the condition number. */
  private static final int FEW_PROBES = 2;

  private static final int MANY_PROBES = 24;

  /** The least eigenvalue, after diagonal scaling, that conjugate gradients look for. */
  private static final double FLATTEST = 1e-14;

  private final Evaluation at;
  private final SmoothHessian hessian;
  private final double allowed;
  private final double roundings;
  private final double tolerance;
  private final double[] residual;
  private final BlockHessian ofLoss;

  /** Of h, and then of each gᵢ. */
  private final List<Linearization> functions = new ArrayList<>();

  private final SplittableRandom random;
  private final List<WeightedMap> parts = new ArrayList<>();

  /** The diagonal of W_h, with the rounding error of each entry of r. */
  private final double[] diagonal;

  /** Without curvature there is no gain to hide, and at an exact fit r is all rounding. */
  private final boolean mayHide;

  private double hidden;
  private boolean unsettled;

  NewtonDecrement(
      Evaluation at,
      SmoothHessian hessian,
      Accuracy accuracy,
      double tolerance,
      SplittableRandom random) {
    Composite problem = at.problem;
    this.at = at;
    this.hessian = hessian;
    this.random = random;
    this.mayHide = !problem.isLinear() && !accuracy.isZero;
    this.allowed = Math.max(accuracy.allowed, 1e-280);
    int rows = at.image.length + problem.terms().stream().mapToInt(Composite.Term::size).sum();
    this.roundings = 8 * Math.sqrt(rows + problem.size());
    this.tolerance = tolerance;
    this.residual = new double[problem.size()];
    this.diagonal = new double[problem.size()];

    double relative = tolerance * Math.sqrt(at.image.length);
    double[] weights = new double[at.image.length];
    Arrays.setAll(
        weights,
        i ->
            Linearization.weightOf(
                Math.max(
                    relative * Math.abs(at.lossGradient[i]),
                    roundings * Math.ulp(1.0) * Math.abs(accuracy.gradientTerms[i])),
                allowed));
    hessian
        .diagonal()
        .ifPresent(second -> Vectors.addScaled(weights, 1, second.diagonal(), weights));
    this.ofLoss = new BlockHessian(weights);

    functions.add(
        new Linearization(
            problem.h(), at.point.x(), at.descent, allowed, Vectors.maxAbs(at.point.x())));
    for (int i = 0; i < at.terms.size(); i++) {
      functions.add(
          new Linearization(
              problem.terms().get(i).g(),
              at.terms.get(i).image,
              at.point.dual(i),
              allowed,
              Vectors.maxAbs(accuracy.termSizes.get(i))));
    }
  }

  /** Sets r and the weights from the linearizations. */
  private void assemble() {
    double dualScale = Math.max(Vectors.maxAbs(at.summands), at.point.dualNorm());
    BlockHessian ofProx = functions.get(0).curvature(tolerance, dualScale, roundings);
    parts.clear();
    parts.add(new WeightedMap(at.problem.a(), ofLoss, at.lossGradient));
    parts.add(
        new WeightedMap(
            BoundMap.identity(residual.length), ofProx.offDiagonal(), functions.get(0).dual()));
    Arrays.setAll(
        diagonal,
        j -> Math.max(ofProx.diagonal()[j] + ofRounding(at.summands[j]), Double.MIN_NORMAL));
    Vectors.copy(functions.get(0).change, residual);
    double[] product = new double[residual.length];
    for (int i = 0; i < at.terms.size(); i++) {
      BoundMap map = at.problem.terms().get(i).map();
      Linearization ofTerm = functions.get(i + 1);
      map.adjoint(ofTerm.change, product);
      Vectors.addScaled(residual, 1, product, residual);
      parts.add(
          new WeightedMap(
              map, ofTerm.curvature(tolerance, dualScale, roundings), at.point.dual(i)));
    }
  }

  private double ofRounding(double terms) {
    return Linearization.weightOf(roundings * Math.ulp(1.0) * terms, allowed);
  }

  /**
   * Returns the estimate of the objective's error, worked out only as far as it takes to compare it
   * with what is allowed.
   */
  double error() {
    double complementarity =
        functions.stream().mapToDouble(function -> function.complementarity).sum();
    double left = allowed - complementarity;
    if (!(left > 0)) {
      return left <= 0 ? complementarity : Double.POSITIVE_INFINITY;
    }
    double decrement = decrement(left);
    if (decrement > left) {
      // At a degenerate optimum the room of a dual shrinks as fast as r does, so it never suffices.
      double margin = DEGENERATE * Vectors.maxAbs(residual);
      boolean released = false;
      for (Linearization function : functions) {
        released |= function.release(margin);
      }
      decrement = released ? Math.min(decrement, decrement(left)) : decrement;
    }
    return Double.isNaN(decrement) ? Double.POSITIVE_INFINITY : complementarity + decrement;
  }

  /**
   * Factors the columns on which h cannot take up r by itself, such as an intercept's. That gives a
   * lower bound, and an upper one once h takes up what is left on the other columns.
   */
  private double decrement(double left) {
    assemble();
    if (!Vectors.isFinite(residual)) {
      return Double.POSITIVE_INFINITY;
    }
    int n = residual.length;
    boolean[] chosen = new boolean[n];
    double[] rest = residual;
    double lower = 0;
    for (int round = 0; ; round++) {
      double[] costs = new double[n];
      for (int j = 0; j < n; j++) {
        costs[j] = chosen[j] ? 0 : rest[j] / diagonal[j] * rest[j] / 2;
      }
      double upper = lower + Arrays.stream(costs).sum();
      // The first round tries the fewest columns that could do.
      double most =
          round == 0 && upper > left ? largestWithin(costs, left / 2) : (left - lower) / n;
      for (int j = 0; j < n; j++) {
        chosen[j] |= costs[j] > most || n <= FEW || round == MOST_ROUNDS;
      }
      if (upper <= left || lower > left) {
        return lower > left ? lower : upper;
      }
      int[] which = IntStream.range(0, n).filter(j -> chosen[j]).toArray();
      if (!isAffordable(which.length)) {
        return byConjugateGradients(left);
      }
      double[] step = solve(which, left);
      if (hidden > left) {
        return hidden;
      }
      lower = Vectors.dot(step, residual) / 2;
      if (!(lower >= 0)) {
        return Double.POSITIVE_INFINITY;
      }
      if (which.length == n) {
        return lower;
      }
      rest = new double[n];
      times(step, rest);
      Vectors.addScaled(residual, -1, rest, rest);
    }
  }

  /** Returns a bound such that the costs up to it add up to no more than a total. */
  private static double largestWithin(double[] costs, double total) {
    double even = total / costs.length;
    double sum = Arrays.stream(costs).filter(cost -> cost <= even).sum();
    double[] larger = Arrays.stream(costs).filter(cost -> cost > even).sorted().toArray();
    for (double cost : larger) {
      sum += cost;
      if (sum > total) {
        return Math.nextDown(cost);
      }
    }
    return even;
  }

  private boolean isAffordable(int columns) {
    double rows =
        parts.stream()
            .filter(part -> part.map().identityMultiple().isEmpty())
            .mapToDouble(part -> part.map().outputs())
            .sum();
    Cost cost = DenseQr.cost(Math.max(rows, residual.length), columns);
    boolean stored =
        parts.stream().allMatch(part -> part.map().columns().isPresent())
            && SmoothHessian.isDiagonal(at.problem.f());
    // A dense matrix has cost the method passes of the same order; a sparse one has not.
    boolean dense = at.problem.a().columns().flatMap(GramSource::of).isPresent() || columns <= FEW;
    if (stored && dense) {
      return cost.fits(Cost.Budget.MODERATE);
    }
    return columns <= MOST_BY_PRODUCTS && cost.fits(Cost.Budget.SMALL);
  }

  /** Returns the Newton step in these entries, which is NaN if the factorisation fails. */
  private double[] solve(int[] which, double left) {
    List<double[][]> columns = parts.stream().map(part -> part.map().denseColumns(which)).toList();
    List<double[][]> roots = new ArrayList<>();
    double[] ridge = Arrays.stream(which).mapToDouble(j -> diagonal[j]).toArray();
    for (int p = 0; p < parts.size(); p++) {
      double[][] own = columns.get(p);
      double[] dual = parts.get(p).dual();
      double[] terms = new double[dual.length];
      roots.add(parts.get(p).weights().root(own));
      Arrays.setAll(
          ridge, k -> ridge[k] + ofRounding(Vectors.norm(Vectors.multiply(own[k], dual, terms))));
    }
    if (!SmoothHessian.isDiagonal(at.problem.f())) {
      roots.add(hessian.root(columns.get(0)));
    }
    double[] b = Arrays.stream(which).mapToDouble(j -> residual[j]).toArray();
    DenseQr solver = new DenseQr(BlockHessian.stack(roots), ridge);
    if (solver.factor(0)) {
      solver.solve(b);
      hidden = mayHide ? hiddenGain(which, columns, roots, ridge, b, left) : 0;
    } else {
      Arrays.fill(b, Double.NaN);
    }
    double[] step = new double[residual.length];
    for (int k = 0; k < which.length; k++) {
      step[which[k]] = b[k];
    }
    return step;
  }

  /**
   * Returns the gain that the allowances for rounding hide. They keep a flat direction from
   * counting, and are no excuse where the curvature is real. With CᵀC the matrix without them, D
   * the least ridge that tells independent columns from dependent ones, and s = (CᵀC + D)⁻¹r, the
   * gain is at least ½‖Cs‖².
   */
  private double hiddenGain(
      int[] which,
      List<double[][]> columns,
      List<double[][]> roots,
      double[] ridge,
      double[] step,
      double left) {
    double[] least = new double[which.length];
    // The part of r that the allowances took up in the step.
    double[] excused = new double[which.length];
    for (int k = 0; k < which.length; k++) {
      int column = k;
      double square =
          roots.stream().mapToDouble(root -> Vectors.dot(root[column], root[column])).sum();
      double ofProx =
          Math.max(Double.MIN_NORMAL, diagonal[which[k]] - functions.get(0).ofRounding[which[k]]);
      least[k] = Math.min(ridge[k], ofProx + Math.pow(Accuracy.INDEPENDENT, 2) * square);
      excused[k] = (ridge[k] - least[k]) * step[k];
    }
    // The parts are f's, h's, and then those of the terms.
    for (int p = 2; p < parts.size(); p++) {
      double[] taken = combination(columns.get(p), step);
      Vectors.multiply(functions.get(p - 1).ofRounding, taken, taken);
      for (int k = 0; k < which.length; k++) {
        excused[k] += Vectors.dot(columns.get(p)[k], taken);
      }
    }
    if (!(IntStream.range(0, which.length)
            .mapToDouble(k -> excused[k] / least[k] * excused[k])
            .sum()
        > left)) {
      return 0;
    }
    for (int p = 2; p < parts.size(); p++) {
      roots.set(
          p, parts.get(p).weights().less(functions.get(p - 1).ofRounding).root(columns.get(p)));
    }
    double[][] root = BlockHessian.stack(roots);
    DenseQr solver = new DenseQr(root, least);
    if (!solver.factor(0)) {
      return 0;
    }
    double[] longer = Arrays.stream(which).mapToDouble(j -> residual[j]).toArray();
    solver.solve(longer);
    return Math.pow(Vectors.norm(combination(root, longer)), 2) / 2;
  }

  private static double[] combination(double[][] columns, double[] factors) {
    double[] sum = new double[columns[0].length];
    for (int k = 0; k < columns.length; k++) {
      Vectors.addScaled(sum, factors[k], columns[k], sum);
    }
    return sum;
  }

  /** Returns whether the error was found only under the gradient's rounding. */
  boolean isUnderRounding() {
    return hidden > allowed;
  }

  /** Writes the product with the whole matrix. */
  private void times(double[] d, double[] out) {
    Vectors.multiply(diagonal, d, out);
    double[] back = new double[d.length];
    for (int k = 0; k < parts.size(); k++) {
      WeightedMap part = parts.get(k);
      double[] image = new double[part.map().outputs()];
      double[] weighted = new double[image.length];
      part.map().forward(d, image);
      part.weights().times(image, weighted);
      if (k == 0 && !SmoothHessian.isDiagonal(at.problem.f())) {
        double[] curved = new double[image.length];
        hessian.times(image, curved);
        Vectors.addScaled(weighted, 1, curved, weighted);
      }
      part.map().adjoint(weighted, back);
      Vectors.addScaled(out, 1, back, out);
    }
  }

  /**
   * For too many columns to factor densely. Each step raises a lower bound, which has settled once
   * the residual is too small to hide a gain. On stored matrices it must settle: by itself, with a
   * sparse factor, or for a matrix that is softer, and so overstates the gain.
   */
  private double byConjugateGradients(double left) {
    int n = residual.length;
    for (WeightedMap part : parts) {
      double[] terms = RandomProbes.termSizes(random, part.dual(), n, part.map()::adjoint);
      Arrays.setAll(diagonal, j -> diagonal[j] + ofRounding(terms[j]));
    }
    boolean isDiagonal = SmoothHessian.isDiagonal(at.problem.f());
    boolean stored =
        parts.stream().allMatch(part -> part.map().isExplicit())
            && parts.stream().anyMatch(part -> part.map().identityMultiple().isEmpty());
    boolean isSoft = at.terms.isEmpty() && at.problem.h().separable().isPresent();
    Bound bound =
        stored && isSoft
            ? bound(jacobi(MANY_PROBES), MOST_STEPS_ON_DATA, left, FLATTEST)
            : bound(jacobi(FEW_PROBES), stored ? MOST_STEPS / 2 : MOST_STEPS, left, FLATTEST);
    if (!bound.isSettled && stored && isDiagonal) {
      bound =
          SparseCurvature.inverse(parts, diagonal, FLATTEST)
              .map(inverse -> bound(inverse, MOST_STEPS, left, 1e-2))
              .orElse(bound);
    }
    if (!bound.isSettled && stored && !isSoft) {
      soften();
      bound = bound(jacobi(MANY_PROBES), MOST_STEPS_ON_DATA, left, FLATTEST);
    }
    unsettled = stored && !bound.isSettled;
    return unsettled ? Double.POSITIVE_INFINITY : bound.lower;
  }

  /** Returns the division by an estimate of the matrix's diagonal. */
  private UnaryOperator<double[]> jacobi(int probes) {
    int n = residual.length;
    double[] back = new double[n];
    double[] scales = diagonal.clone();
    for (WeightedMap part : parts) {
      for (int probe = 0; probe < probes; probe++) {
        part.map().adjoint(part.weights().probe(random), back);
        Arrays.setAll(scales, j -> scales[j] + back[j] * back[j] / probes);
      }
    }
    if (!SmoothHessian.isDiagonal(at.problem.f())) {
      double[] rowSums =
          RandomProbes.termSizes(
              random,
              Vectors.filled(n, 1),
              n,
              (d, out) -> hessian.congruence(at.problem.a(), d, out));
      Vectors.addScaled(scales, 1, rowSums, scales);
    }
    return r -> {
      Arrays.setAll(back, j -> r[j] / scales[j]);
      return back;
    };
  }

  /**
   * Lowers the weights of kinks and bounds to the curvature of f, or to the one at which a move as
   * long as x costs the objective's size. What is left has the condition of the data.
   */
  private void soften() {
    double length = Vectors.norm(at.point.x());
    double ofF =
        NegativeCurvature.typical(
            residual.length, (d, out) -> hessian.congruence(at.problem.a(), d, out));
    double most = Math.max(at.problem.isLinear() ? 0 : ofF, allowed / tolerance / length / length);
    for (int k = 1; k < parts.size(); k++) {
      WeightedMap part = parts.get(k);
      parts.set(k, new WeightedMap(part.map(), part.weights().atMost(most), part.dual()));
    }
  }

  /** Returns whether the error is unknown, since conjugate gradients did not settle. */
  boolean isUnsettled() {
    return unsettled;
  }

  private record Bound(double lower, boolean isSettled) {}

  /**
   * Runs conjugate gradients until the bound passes what is left, or the residual is too small for
   * that at this least eigenvalue.
   */
  private Bound bound(
      UnaryOperator<double[]> preconditioner, int steps, double left, double leastEigenvalue) {
    ConjugateGradients solver =
        new ConjugateGradients(residual.length, this::times, preconditioner);
    solver.start(residual.clone());
    double lower = 0;
    for (int k = 0;
        lower <= left && solver.residualSquare() > leastEigenvalue * (left - lower);
        k++) {
      if (k == steps || !solver.step()) {
        return new Bound(lower, false);
      }
      lower = Vectors.dot(solver.solution(), residual) / 2;
    }
    return new Bound(lower, true);
  }

  /**
   * Returns a direction of negative curvature that the kinks and bounds leave open, if one is
   * found.
   */
  Optional<double[]> negativeCurvature() {
    double[] scales = new double[residual.length];
    double typical =
        NegativeCurvature.typical(
            scales.length, (d, out) -> hessian.congruence(at.problem.a(), d, out));
    Arrays.setAll(scales, j -> 1 / Math.sqrt(typical + diagonal[j]));
    double[] scaled = new double[scales.length];
    double[] negative = new double[at.image.length];
    if (SmoothHessian.isDiagonal(at.problem.f())) {
      // The weights hold only the positive part of a diagonal Hessian.
      hessian.times(Vectors.filled(negative.length, 1), negative);
      Arrays.setAll(negative, i -> Math.min(negative[i], 0));
    }
    double[] image = new double[negative.length];
    return NegativeCurvature.find(
            scales.length,
            (d, out) -> {
              times(Vectors.multiply(scales, d, scaled), out);
              at.problem.a().forward(scaled, image);
              at.problem.a().adjoint(Vectors.multiply(negative, image, image), scaled);
              Vectors.addScaled(out, 1, scaled, out);
              Vectors.multiply(scales, out, out);
            },
            1)
        .map(d -> Vectors.multiply(scales, d, d));
  }
}
