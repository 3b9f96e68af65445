package org.tfocs.internal.optimality;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.RandomProbes;
import org.tfocs.internal.problem.SmoothHessian;
import org.tfocs.internal.problem.Task;
import org.tfocs.internal.problem.VastData;

/**
 * Decides whether a candidate is optimal, from the user's own operators and with no Lipschitz
 * estimate. Three things must hold:
 *
 * <ol>
 *   <li>The KKT conditions, −Aᵀ∇f(Ax + b) − Σ Bᵢᵀzᵢ ∈ ∂h(x) and zᵢ ∈ ∂gᵢ(Bᵢx + cᵢ), in norm: {@link
 *       Stationarity}.
 *   <li>Each constraint row, by its own terms: {@link TermResidual#rowResidual}.
 *   <li>The objective is within its {@link Accuracy} of the optimum: by the {@link DualityGap}
 *       where there is one, and otherwise by the {@link NewtonDecrement}.
 * </ol>
 */
public final class Certificate {
  /** A point or dual that has shrunk to this share of its peak may be on its way to zero. */
  private static final double VANISHED = 1e-6;

  private static final String UNSETTLED =
      "What is left to gain cannot be found: columns nearly depend on one another, and are too many to factor.";
  private static final String CENTRE =
      " Centre and scale the columns, before taking any powers of them.";
  private static final String LOOSEN =
      " Ask for a tolerance above that, or centre and scale the data.";

  private final Task task;
  private final @Nullable Function<double[], Optional<SmoothKernel>> models;
  private final Composite problem;
  private final double tolerance;
  private final Evaluation at;
  private final Stationarity stationarity;
  private final Optional<DualityGap> bound;
  private final SplittableRandom random = new SplittableRandom(1);
  private double peakPoint;
  private double peakDual;
  private double lastError = Double.POSITIVE_INFINITY;
  private double unresolved;
  private boolean passedButForRounding;
  private boolean unsettled;
  private double @Nullable [] escape;
  private @Nullable Boolean indefinite;

  /** Creates the certificate of a task's problem. */
  public Certificate(Task task) {
    this(task, null);
  }

  /**
   * Creates the certificate of a problem whose calls may be too costly to measure its curvature
   * with.
   *
   * @param models if they are, gives f's quadratic model at a point, where there is one
   */
  public Certificate(Task task, @Nullable Function<double[], Optional<SmoothKernel>> models) {
    this.task = task;
    this.models = models;
    this.problem = task.problem();
    this.tolerance = task.options().tolerance();
    this.at = new Evaluation(task);
    this.stationarity = new Stationarity(at, tolerance);
    this.bound = DualityGap.of(problem);
    this.peakPoint = Vectors.norm(task.start().x());
  }

  /**
   * Returns the residuals of a candidate. If its x or its duals are vanishing, so that no relative
   * test could ever pass, and exact zeros pass, it sets them to zero.
   *
   * @param thoroughly whether to work out what is unlikely to change the decision: the floor, and
   *     the objective of a point that is far off
   */
  public Residuals check(Candidate point, boolean thoroughly) {
    escape = null;
    unresolved = 0;
    passedButForRounding = false;
    unsettled = false;
    Residuals residuals = judge(point, thoroughly);
    lastError = residuals.error();
    peakPoint = Math.max(peakPoint, Vectors.norm(point.x()));
    peakDual = Math.max(peakDual, point.dualNorm());
    boolean pointVanishes = vanishes(Vectors.norm(point.x()), peakPoint) && originIsInDomain();
    boolean dualVanishes = vanishes(point.dualNorm(), peakDual);
    if (residuals.error() <= tolerance || !(pointVanishes || dualVanishes)) {
      return residuals;
    }
    Candidate limit = new Candidate(problem);
    limit.setWhereSizesAgree(point);
    if (pointVanishes) {
      Arrays.fill(limit.x(), 0);
    }
    if (dualVanishes) {
      limit.clearDuals();
    }
    try {
      Residuals atLimit = judge(limit, true);
      if (atLimit.error() <= tolerance) {
        point.setWhereSizesAgree(limit);
        return atLimit;
      }
      return residuals;
    } catch (Breakdown undefinedAtZero) {
      return residuals;
    }
  }

  private static boolean vanishes(double norm, double peak) {
    return norm > 0 && norm < VANISHED * peak;
  }

  private boolean originIsInDomain() {
    double[] origin = new double[problem.size()];
    problem.h().prox(origin, Composite.TINY_STEP, origin);
    return Vectors.norm(origin) == 0;
  }

  /** Returns the objective and violation of a point that cannot be certified. */
  public Residuals describe(Candidate point) {
    try {
      at.terms.forEach(term -> term.moveTo(point.x()));
      return Residuals.uncertified(problem.objective(point.x()), at.violation());
    } catch (Breakdown breakdown) {
      return Residuals.UNKNOWN;
    }
  }

  /**
   * Tests that each function's value agrees with its gradient or prox at the last candidate.
   *
   * @throws Breakdown if one does not
   */
  public void verifyFunctions() {
    if (at.loss == Double.POSITIVE_INFINITY) {
      return;
    }
    OperatorConsistency.verifyGradient(problem.f(), at.image, at.loss, at.lossGradient);
    OperatorConsistency.verifyProx(problem.h(), at.point.x(), at.descent, "h");
    for (int i = 0; i < at.terms.size(); i++) {
      OperatorConsistency.verifyProx(
          at.terms.get(i).term.g(), at.terms.get(i).image, at.point.dual(i), "term " + (i + 1));
    }
  }

  /**
   * Returns the name of an operator that works in single precision near the last candidate, if
   * there is one.
   */
  public Optional<String> singlePrecision() {
    return OperatorConsistency.singlePrecision(at);
  }

  /**
   * Returns why the last candidate's objective could not be settled and what to do, if that was so.
   */
  public Optional<String> obstacle() {
    if (unresolved > 0) {
      return Optional.of(
          String.format(
                  Locale.ROOT,
                  "Doubles cannot settle the objective: the terms of a product cancel so far that rounding hides %.1e of it.",
                  unresolved)
              + (problem.isLinear() || problem.a().norm().isPresent() ? LOOSEN : CENTRE));
    }
    return unsettled ? Optional.of(UNSETTLED + CENTRE) : Optional.empty();
  }

  /** Returns whether nothing but the objective's rounding kept the last candidate from passing. */
  public boolean passedButForRounding() {
    return passedButForRounding;
  }

  /** Returns a lower point, if the last candidate was refused as a saddle or a maximum. */
  public Optional<double[]> escape() {
    return Optional.ofNullable(escape);
  }

  /**
   * Returns whether the problem is known not to be convex, so that only a local claim can be made.
   */
  public boolean isLocal() {
    return !problem.h().isConvex() || Boolean.TRUE.equals(indefinite);
  }

  private Residuals judge(Candidate point, boolean thoroughly) {
    if (!at.moveTo(point)) {
      return Residuals.uncertified(at.loss, at.violation());
    }
    boolean hasFloor = stationarity.hasFloor();
    double residual = stationarity.ofProx();
    if (!thoroughly && !at.terms.isEmpty() && hasFloor && residual > tolerance) {
      // The functions' values may each cost a factorisation, and would change nothing yet.
      return new Residuals(
          Double.NaN, residual, Double.NaN, 0, stationarity.gradientNorm(), Double.NaN);
    }
    at.addValues();
    double gap = bound.isPresent() ? bound.get().gap(at) : Double.NaN;
    if (Double.isNaN(gap)
        && bound.isPresent()
        && residual <= tolerance
        && problem.f().hessianBlocks().isPresent()) {
      // The decrement of so coupled an f costs many gradients.
      double other = bound.get().gapFromProx(at);
      gap = other <= tolerance * Accuracy.size(at) ? other : gap;
    }
    double objectiveError = relative(gap, tolerance * Accuracy.size(at));
    double error = Math.max(residual, objectiveError);
    if (!hasFloor && error > tolerance && (thoroughly || error > lastError / 2 || residual > 0.5)) {
      stationarity.measureFloor();
      residual = stationarity.ofProx();
    }
    residual = Math.min(1, Math.max(residual, stationarity.ofTerms()));
    Residuals firstOrder =
        new Residuals(
            at.objective,
            residual,
            gap,
            objectiveError,
            stationarity.gradientNorm(),
            at.violation());
    boolean proved = objectiveError <= tolerance && !Double.isNaN(gap) && at.terms.isEmpty();
    if (residual > tolerance
        || !problem.h().isConvex()
        || (proved && bound.orElseThrow().isProof())) {
      return firstOrder;
    }
    if (models != null) {
      return objectiveError > tolerance && !stationarity.isAtRounding()
          ? firstOrder
          : byModel(models.apply(at.image), firstOrder);
    }
    // A gap that is open while the method can still close it settles the matter at no further cost.
    boolean pending = objectiveError > tolerance && objectiveError < lastError / 2 && !thoroughly;
    return pending ? firstOrder : withObjectiveError(firstOrder);
  }

  private Residuals byModel(Optional<SmoothKernel> model, Residuals firstOrder) {
    boolean hasGap = firstOrder.objectiveError() <= tolerance && !Double.isNaN(firstOrder.gap());
    if (model.isEmpty()) {
      return hasGap
          ? firstOrder
          : new Residuals(
              at.objective,
              firstOrder.residual(),
              Double.NaN,
              0,
              firstOrder.gradientNorm(),
              firstOrder.violation());
    }
    Certificate local =
        new Certificate(
            task.on(new Composite(model.get(), problem.a(), problem.h(), problem.terms())));
    local.at.moveTo(at.point);
    local.at.addValues();
    return local.withObjectiveError(firstOrder).withObjective(at.objective);
  }

  /** Judges the rows and the objective of a candidate whose KKT residual has passed. */
  private Residuals withObjectiveError(Residuals firstOrder) {
    SmoothHessian hessian = new SmoothHessian(problem.f(), at.image, at.loss, at.lossGradient);
    Accuracy accuracy = new Accuracy(at, hessian, tolerance, random);
    if (accuracy.cancelsInProduct && at.compensate()) {
      Residuals compensated =
          withObjectiveError(
              new Residuals(
                  at.objective,
                  firstOrder.residual(),
                  Double.NaN,
                  0,
                  firstOrder.gradientNorm(),
                  firstOrder.violation()));
      // The methods still work in plain doubles, so this is the likely cause if they get no
      // further.
      unresolved = Math.max(unresolved, accuracy.unresolved);
      return compensated;
    }
    double residual =
        Math.max(firstOrder.residual(), firstOrder.violation() > 0 ? rowResidual(accuracy) : 0);
    double gap = firstOrder.gap();
    double error = gap;
    boolean underRounding = false;
    for (int i = 0; i < at.terms.size(); i++) {

      error = Math.max(error, at.terms.get(i).valueOfViolation(at.point.dual(i)));
    }

    // Behind a vast bound or a minute weight, the gradient's rounding alone keeps the gap open.
    if (gap > accuracy.allowed && stationarity.isAtRounding()) {
      gap = Double.NaN;
    }
    if (residual <= tolerance
        && (Double.isNaN(gap) || (error <= accuracy.allowed && !bound.orElseThrow().isProof()))) {
      NewtonDecrement decrement = new NewtonDecrement(at, hessian, accuracy, tolerance, random);
      error = decrement.error();
      underRounding = decrement.isUnderRounding();
      unsettled = decrement.isUnsettled();
      if (error <= accuracy.allowed && isIndefinite()) {
        escape =
            decrement
                .negativeCurvature()
                .flatMap(d -> NegativeCurvature.descend(at, d, accuracy.allowed))
                .orElse(null);
        error = escape == null ? error : Double.POSITIVE_INFINITY;
      }
    }
    double objectiveError = relative(error, accuracy.allowed);
    unresolved = accuracy.unresolved;
    passedButForRounding = unresolved > 0 && Math.max(residual, objectiveError) <= tolerance;
    // If the methods get no further, it is because that gain is lost in their own products.
    unresolved = Math.max(unresolved, underRounding ? objectiveError : 0);
    return new Residuals(
        at.objective,
        residual,
        gap,
        Math.max(objectiveError, unresolved),
        firstOrder.gradientNorm(),
        firstOrder.violation());
  }

  private boolean isIndefinite() {
    if (indefinite == null) {
      indefinite = NegativeCurvature.isIndefinite(problem);
    }
    return indefinite;
  }

  /**
   * Returns the largest relative violation of a row. An entry of x has the length over which its
   * gradient's terms change the objective by its own size, and at most that of a typical entry. A
   * vast slack variable is not typical.
   */
  private double rowResidual(Accuracy accuracy) {
    // The lengths cost products, and can only excuse a row of a separable function.
    double plain = 0;
    for (int i = 0; i < at.terms.size(); i++) {
      TermResidual term = at.terms.get(i);
      plain =
          Math.max(
              plain,
              problem.isLinear() || term.term.g().separable().isPresent()
                  ? term.rowResidual(accuracy.termSizes.get(i))
                  : 1);
    }
    if (plain <= tolerance) {
      return plain;
    }
    double[] x = at.point.x();
    double vast = VastData.threshold(x);
    double typical =
        Vectors.norm(Arrays.stream(x).filter(entry -> Math.abs(entry) < vast).toArray())
            / Math.sqrt(x.length);
    double size = accuracy.allowed / tolerance;
    double[] ofLoss =
        RandomProbes.termSizes(random, at.lossGradient, x.length, problem.a()::adjoint);
    double[] lengths = new double[x.length];
    Arrays.setAll(
        lengths,
        j -> {
          double terms = Math.max(ofLoss[j], at.summands[j]);
          return terms * typical > size
              ? Math.max(size / terms, Accuracy.ROUNDING * typical)
              : typical;
        });
    double[] unbounded =
        Arrays.stream(ofLoss)
            .map(terms -> terms > 0 ? Math.min(size / terms, 1e100) : 1e100)
            .toArray();
    double worst = 0;
    for (int i = 0; i < at.terms.size(); i++) {
      TermResidual term = at.terms.get(i);
      worst =
          Math.max(worst, term.rowResidual(random, accuracy.termSizes.get(i), lengths, tolerance));
      if (!problem.isLinear() && term.term.g().separable().isEmpty()) {
        worst =
            Math.max(
                worst,
                term.sensitiveResidual(random, accuracy.termSizes.get(i), unbounded, tolerance));
      }
    }
    return worst;
  }

  /**
   * Returns an error on the scale where what is allowed is the tolerance, and at most 1; NaN counts
   * as 0.
   */
  private double relative(double error, double allowed) {
    return !(error > 0) ? 0 : error * tolerance < allowed ? error / allowed * tolerance : 1;
  }
}
