package org.tfocs.internal.workingset;

import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.Route;
import org.tfocs.StoppingRule;
import org.tfocs.api.Columns;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Shortcut;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.RandomProbes;
import org.tfocs.internal.problem.SmoothHessian;
import org.tfocs.internal.problem.Task;

/**
 * The route's outer loop. A step changes the working set, solves on it, and takes the full gradient
 * to see what is still violated. The solve is loose while many blocks are joining and tight after.
 */
public final class WorkingSetMethod implements Shortcut {
  /** A step may do this much work, about a tenth of a second's, and ten passes over A. */
  private static final double STEP_WORK = 2e8;

  /** The share of the largest gradient met below which a gradient gives no scale. */
  private static final double LEAST_SCALE = 1e-4;

  /** The share of the largest gradient met below which a violation may be only rounding. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  /** Steps on an unchanged set that must halve the violation, if they ran to their end. */
  private static final int PATIENCE = 3;

  /** The same for steps that were cut short. */
  private static final int LONG_PATIENCE = 12;

  private static final int MOST_REFUSALS = 8;

  /** While blocks are joining, a solve shrinks the violation to no less than this share. */
  private static final double LOOSE = 1.0 / 30;

  private final Task task;
  private final Composite problem;
  private final Columns all;
  private final @Nullable LossHessian constant;
  private final @Nullable Multipliers multipliers;
  private final WorkingSetCache cache;
  private final FlopBudget flops;
  private final Iterate point;
  private final RestrictedAcceleration acceleration;
  private final BlockPenalty penalty;

  private Layout layout;
  private WorkingSetSelector selection;
  private @Nullable SubproblemSolver newton;

  private double largestGradient;
  private double meanCurvature = Double.NaN;

  private double violation;
  private double bestViolation = Double.POSITIVE_INFINITY;

  /** The violation that the certificate's refusals have shown to be needed. */
  private double demanded = Double.POSITIVE_INFINITY;

  private @Nullable InnerTolerance unfinished;
  private double idleness;
  private int refusals;
  private boolean hasReconsidered;
  private boolean wantsCheck;
  private boolean givenUp;

  private WorkingSetMethod(
      Task task,
      @Nullable Multipliers multipliers,
      BlockPenalty penalty,
      WorkingSetCache cache,
      @Nullable LossHessian constant) {
    this.task = task;
    this.multipliers = multipliers;
    this.cache = cache;
    problem = multipliers == null ? task.problem() : multipliers.problem;
    this.penalty = penalty;
    this.constant = constant;
    all = multipliers == null ? problem.a().columns().orElseThrow() : multipliers.columns;
    flops = cache.flops;
    point = new Iterate(problem.a().outputs(), problem.size());
    acceleration =
        new RestrictedAcceleration(task, problem.f(), penalty, multipliers, point, cache);
    if (constant != null && constant.distanceTo(cache.solver.hessian()) != 0) {
      cache.solver.replace(constant);
    }
    arrange(Layout.isModelDue(cache, penalty, task.start().x()));
    if (cache.set.size() == 0 && layout.isNarrow()) {
      cache.set = WorkingSet.whole(all, point.image.length, problem.size());
    }
  }

  private void arrange(boolean prefersModel) {
    layout = new Layout(problem, all, penalty, constant, multipliers == null, prefersModel);
    selection =
        new WorkingSetSelector(
            problem.h(), layout.units, layout.columns, point, layout.favoursLargeSets());
    newton =
        layout.hasModel
            ? new ProxNewton(problem.f(), layout.varying, penalty, point, cache.solver, flops)
            : null;
    if (cache.set.width != layout.width || !cache.set.fits(layout.units)) {
      cache.set = new WorkingSet(point.image.length, layout.width);
    }
  }

  /** Goes on by Newton steps if they have become due, and returns whether all is still finite. */
  private boolean reconsider() {
    if (layout.width == 1 || hasReconsidered || !Layout.isModelDue(cache, penalty, point.x)) {
      return true;
    }
    hasReconsidered = true;
    arrange(true);
    cache.set = selection.covering(cache.set, rest());
    unfinished = null;
    return survey();
  }

  /** Returns where the entries outside the set lie. */
  private double[] rest() {
    double[] rest = new double[problem.size()];
    problem.h().prox(rest, Composite.TINY_STEP, rest);
    return rest;
  }

  /**
   * Starts the route, if the task's matrices are stored and h splits into blocks or has sparse
   * minimizers.
   */
  public static Optional<Shortcut> start(Task task, WorkingSetCache cache) {
    Composite problem = task.problem();
    if (task.options().stoppingRule() == StoppingRule.SMALL_STEP || !problem.h().hasValue()) {
      return Optional.empty();
    }
    if (!problem.terms().isEmpty()) {
      return problem.size() < Layout.WIDE
          ? Optional.empty()
          : Multipliers.of(task)
              .map(
                  terms ->
                      new WorkingSetMethod(
                          task,
                          terms,
                          BlockPenalty.finest(problem.h(), problem.size()),
                          new WorkingSetCache(terms.problem.a().outputs()),
                          null))
              .flatMap(WorkingSetMethod::begun);
    }
    if (!isWorthCopying(problem.a())) {
      return Optional.empty();
    }
    BlockPenalty penalty = BlockPenalty.finest(problem.h(), problem.size());
    boolean fits =
        penalty.isEntrywise()
            || (problem.h().isConvex()
                && (penalty.blocks() > 1
                    || (problem.size() >= Layout.WIDE && Sparsity.isPromotedIn(problem))));
    LossHessian constant =
        fits ? LossHessian.ofQuadratic(problem.f(), problem.a().outputs()).orElse(null) : null;
    return fits && (constant == null || constant.curvesUpward())
        ? new WorkingSetMethod(task, null, penalty, cache, constant).begun()
        : Optional.empty();
  }

  /** A map whose norm is known, such as a diagonal, has products cheaper than copies of it. */
  static boolean isWorthCopying(BoundMap map) {
    return map.columns().isPresent() && map.norm().isEmpty();
  }

  private Optional<Shortcut> begun() {
    if (begin()) {
      return Optional.of(this);
    }
    cache.forget();
    return Optional.empty();
  }

  /** Starts from x0, with its support in the set, or from the origin if that is lower. */
  private boolean begin() {
    double[] rest = rest();
    Vectors.copy(rest, point.x);
    double[] x0 = task.start().x();
    if (Vectors.norm(x0) != 0) {

      problem.h().prox(x0, Composite.TINY_STEP, point.x);
      if (!Vectors.isFinite(point.x)
          || (multipliers == null && problem.objective(point.x) > objectiveAtRest(rest))) {
        Vectors.copy(rest, point.x);
      } else {
        cache.set = selection.covering(cache.set, rest);
      }
    }
    return Vectors.isFinite(point.x) && survey();
  }

  private double objectiveAtRest(double[] rest) {
    return Vectors.norm(rest) == 0
        ? problem.f().value(problem.a().offset()) + Composite.valueNear(problem.h(), rest)
        : problem.objective(rest);
  }

  /**
   * Works out everything at x, and returns whether it is all finite. The certificate then finds
   * both its products made.
   */
  private boolean survey() {
    problem.a().apply(point.x, point.image);
    return differentiate();
  }

  /**
   * The same, but adds the set's move since a point to that point's image, which spares a pass over
   * A.
   */
  private boolean surveySince(double[] origin, double[] originImage) {
    double[] move = cache.set.gather(point.x);
    Vectors.addScaled(move, -1, origin, move);
    if (!cache.forward(move, point.image)) {
      return survey();
    }
    Vectors.addScaled(originImage, 1, point.image, point.image);
    return differentiate();
  }

  private boolean differentiate() {
    point.loss = problem.f().valueAndGradient(point.image, point.lossGradient);
    if (!Double.isFinite(point.loss)) {
      return false;
    }
    problem.a().adjoint(point.lossGradient, point.gradient);
    double largest = Vectors.maxAbs(point.gradient);
    if (!Double.isFinite(largest)) {
      return false;
    }
    largestGradient = Math.max(largestGradient, largest);
    double curvature =
        problem.h().isConvex()
            ? acceleration.lipschitz().orElseGet(cache.solver::typicalCurvature)
            : meanCurvature();
    violation = selection.survey(cache.set, 1 / curvature);
    point.scale = Math.max(largest - violation, LEAST_SCALE * largestGradient);
    if (multipliers != null) {
      violation =
          Math.max(
              violation,
              point.scale * multipliers.residual(point.lossGradient, Vectors.norm(point.x)));
    }
    return Double.isFinite(violation);
  }

  /**
   * The prox of a function that is not convex may jump at one step and stay at another, so its
   * survey needs the columns' true curvature from the start.
   */
  private double meanCurvature() {
    if (Double.isNaN(meanCurvature)) {
      double[] probe = RandomProbes.uniform(new SplittableRandom(1), new double[problem.size()]);
      double[] product = new double[probe.length];
      new SmoothHessian(problem.f(), point.image, point.loss, point.lossGradient)
          .congruence(problem.a(), probe, product);
      double mean = Vectors.dot(probe, product) / Vectors.dot(probe, probe);
      meanCurvature = mean > 0 && Double.isFinite(mean) ? mean : 1;
    }
    return meanCurvature;
  }

  @Override
  public void step() {
    if (!reconsider()) {
      idle(1);
      return;
    }
    double target = Math.min(demanded, task.options().tolerance() * point.scale / 2);
    WorkingSet before = cache.set;
    InnerTolerance tolerance = unfinished != null ? unfinished : grow(target);
    WorkingSet set = cache.set;
    unfinished = null;
    wantsCheck = true;
    if (multipliers != null && set.size() == 0 && violation > target && multipliers.canGrow()) {
      // Nothing joins until the terms pull harder than h holds.
      multipliers.begin(cache.set, false);
      multipliers.advance(point.lossGradient);
      wantsCheck = false;
      idle(survey() ? 0 : 1);
      return;
    }
    if (set.size() == 0 || violation <= target) {
      idle(1.0 / PATIENCE);
      return;
    }
    flops.allow(STEP_WORK + 10 * passCost(set));

    double[] origin = set.gather(point.x);
    double[] originImage = point.image.clone();
    SubproblemSolver.Ending ending = refine(set, tolerance);
    if (set.width > 1) {
      cache.mostStepsOnRows = Math.max(cache.mostStepsOnRows, acceleration.steps());
    }
    if (ending == SubproblemSolver.Ending.PREPARING) {
      unfinished = tolerance;
      wantsCheck = false;
    } else if (ending == SubproblemSolver.Ending.FAILED
        || !(tolerance.at(flops) == tolerance.target()
            ? survey()
            : surveySince(origin, originImage))) {
      idle(1);
    } else {
      judge(tolerance, !set.equals(before));
    }
  }

  private SubproblemSolver.Ending refine(WorkingSet set, InnerTolerance tolerance) {
    SubproblemSolver.Ending ending = SubproblemSolver.Ending.FAILED;
    if (newton != null && layout.suitsModel(set, acceleration.suits(set))) {
      acceleration.forget();
      ending = newton.improve(set, violation, tolerance);
    }
    return ending == SubproblemSolver.Ending.FAILED && problem.h().isConvex()
        ? acceleration.improve(set, violation, tolerance)
        : ending;
  }

  /** Changes the set, and returns how far to solve on it. */
  private InnerTolerance grow(double target) {
    WorkingSetSelector.Choice choice = selection.next(cache.set, target);
    cache.set = choice.set();
    if (choice.leftOut() > 0) {
      return new InnerTolerance(target, Math.max(choice.leftOut() / 4, LOOSE * violation), 0);
    }
    // A loose solve forces one more pass over A, so up to that many flops go into a tight one
    // first.
    boolean settling = 10 * choice.joined() <= cache.set.blocks.length;
    return new InnerTolerance(
        target, settling ? 0 : LOOSE * violation, flops.done() + passCost(cache.set));
  }

  private double passCost(WorkingSet set) {
    return set.submatrix.cost()
        / set.size()
        * problem.size()
        * (set.width == 1 ? 1 : set.width * FlopBudget.BLOCKED);
  }

  private void judge(InnerTolerance tolerance, boolean setChanged) {
    boolean cutShort = flops.left() <= 0;
    boolean settled =
        !cutShort
            && tolerance.at(flops) == tolerance.target()
            && selection.outside() <= tolerance.target();
    wantsCheck =
        settled || violation <= Math.min(demanded, 3 * task.options().tolerance() * point.scale);
    // Rounding keeps blocks joining and pivots going, so a target under it would never be met.
    wantsCheck |= violation <= ROUNDING * largestGradient && violation >= bestViolation / 2;
    if (setChanged || violation < bestViolation / 2) {
      bestViolation = violation;
      idleness = 0;
    } else if (!cutShort) {
      idle(1.0 / PATIENCE);
    } else if (!cache.solver.isPivoting()) {
      // Active-set steps end in finitely many, though the violation shows no progress till then.
      idle(1.0 / LONG_PATIENCE);
    }
  }

  /** Counts a step without progress by this share, and gives up when the shares reach 1. */
  private void idle(double share) {
    idleness += share;
    if (idleness > 0.999) {
      givenUp = true;
      cache.forget();
    }
  }

  /**
   * Returns 0, which forces a thorough check, only after a refusal: the first check then skips the
   * products that measure the gradient's scale.
   */
  @Override
  public double movement() {
    if (!wantsCheck) {
      return Double.POSITIVE_INFINITY;
    }
    return refusals == 0 && violation > LEAST_SCALE * task.options().tolerance() * point.scale
        ? violation
        : 0;
  }

  @Override
  public void refused(double shortfall) {
    demanded = Math.min(demanded, violation / Math.min(shortfall, 1e4) / 4);
    if (++refusals >= MOST_REFUSALS) {
      idle(1);
    }
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }

  @Override
  public String reason() {
    return refusals >= MOST_REFUSALS
        ? "The certificate kept refusing its answers, as it does where columns nearly depend on one another."
        : "Its steps on the working set made no further progress.";
  }

  @Override
  public void propose(Candidate candidate) {
    Vectors.copy(point.x, candidate.x());
    if (multipliers != null) {
      multipliers.propose(point.lossGradient, candidate);
    }
  }

  @Override
  public double[] iterate() {
    return point.x;
  }

  @Override
  public IterationStatistics statistics() {
    return IterationStatistics.of(
        multipliers == null
            ? point.loss + Composite.valueNear(problem.h(), point.x)
            : task.problem().objective(point.x));
  }

  @Override
  public Route route() {
    return Route.WORKING_SET;
  }

  @Override
  public Algorithm algorithm() {
    return Algorithm.AUTO;
  }
}
