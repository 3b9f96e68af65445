package org.tfocs.internal.dual;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.Backtracking;
import org.tfocs.Options;
import org.tfocs.Route;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.accelerated.Accelerated;
import org.tfocs.internal.method.ForwardBackward;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Method;
import org.tfocs.internal.problem.AugmentedLoss;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.ProblemScale;
import org.tfocs.internal.problem.ProximalRegularization;
import org.tfocs.internal.problem.Task;
import org.tfocs.internal.problem.TermStack;

/**
 * The method of multipliers. An accelerated or quasi-Newton method minimizes
 *
 * <pre>f(Ax + b) + h(x) + G_ρ(Bx + c + z/ρ) + (μ/2)‖x − x₀‖²</pre>
 *
 * <p>where G_ρ is the Moreau envelope of the terms; then z moves to the envelope's gradient and x₀
 * to x. With μ > 0 this is the proximal point method on the optimality conditions (Rockafellar
 * 1976), and without terms the plain proximal point method.
 */
public final class AugmentedLagrangian implements Method {
  /** An inner solve ends when its gradient map is this share of the outer step. */
  private static final double INNER_ACCURACY = 1e-2;

  /**
   * The outer steps double after an inner solve shorter than this, and halve after a far longer.
   */
  private static final int QUICK = 100;

  /** The ratio of the largest ρ, or μ, to the least. */
  private static final double RANGE = 1e16;

  private final Task task;
  private final Algorithm algorithm;
  private final @Nullable AugmentedLoss augmented;
  private final ProximalRegularization regularized;
  private final boolean adapts;

  private final double leastMu;
  private final double greatestRho;

  private final ForwardBackward inner;

  private double rho;
  private int innerSteps;
  private boolean innerIsSolved;
  private double primalResidual;
  private double dualResidual;

  private AugmentedLagrangian(
      Task task,
      Algorithm algorithm,
      ForwardBackward.Factory factory,
      boolean hasValues,
      OptionalDouble mu) {

    Composite problem = task.problem();
    Options options = task.options();
    double curvature = ProblemScale.of(task).curvature();
    boolean proximal = algorithm == Algorithm.PROXIMAL_POINT;
    this.task = task;
    this.algorithm = algorithm;
    TermStack stack = problem.terms().isEmpty() ? null : new TermStack(problem.terms());
    this.regularized =
        new ProximalRegularization(
            problem.h(), mu.orElse(proximal ? 0.1 * curvature : 0), task.start().x());
    this.adapts = options.backtracking().fixedStep().isEmpty();

    this.rho = curvature;
    this.leastMu = Math.min(regularized.mu(), 1e-12 * curvature);
    this.greatestRho = 1e4 * curvature;

    BoundMap map = stack == null ? problem.a() : BoundMap.stack(List.of(problem.a(), stack.map()));
    this.augmented =
        stack == null
            ? null
            : new AugmentedLoss(
                problem.f(), problem.a().outputs(), stack, task.start(), rho, hasValues);
    SmoothKernel smooth = augmented == null ? problem.f() : augmented;
    Options innerOptions =
        proximal && !adapts ? options.withBacktracking(Backtracking.defaults()) : options;
    this.inner =
        factory.start(
            new Composite(smooth, map, regularized, List.of()),
            innerOptions.withStrongConvexity(0),
            task.start().x());
  }

  /** Starts the method of multipliers around an accelerated method. */
  public static Method start(Task task, Algorithm algorithm) {
    return new AugmentedLagrangian(
        task, algorithm, accelerated(task, algorithm), false, smoothing(task));
  }

  /**
   * Starts the method of multipliers around a method that needs values, which every function must
   * have.
   */
  public static Method start(Task task, Algorithm algorithm, ForwardBackward.Factory factory) {
    return new AugmentedLagrangian(task, algorithm, factory, true, smoothing(task));
  }

  private static OptionalDouble smoothing(Task task) {
    return task.smoothing() > 0 ? OptionalDouble.empty() : task.options().smoothing();
  }

  private static ForwardBackward.Factory accelerated(Task task, Algorithm scheme) {
    return (problem, options, x0) ->
        new Accelerated(
            problem, scheme, options, x0, task.problem().terms().isEmpty(), task.counter());
  }

  /** Starts the proximal point method, whose step 1/μ is the fixed step if there is one. */
  public static Method proximalPoint(Task task) {
    OptionalDouble step = task.options().backtracking().fixedStep();
    OptionalDouble mu =
        step.isPresent() ? OptionalDouble.of(1 / step.getAsDouble()) : task.options().smoothing();
    if (task.problem().isLinear() && task.problem().terms().isEmpty()) {
      // With no curvature to model, a proximal gradient step is the exact prox of the objective.
      Options options =
          mu.isPresent() ? task.options().withLipschitz(mu.getAsDouble()) : task.options();
      return new Accelerated(
          task.problem(),
          Algorithm.PROXIMAL_POINT,
          options,
          task.start().x(),
          true,
          task.counter());
    }
    return new AugmentedLagrangian(
        task, Algorithm.PROXIMAL_POINT, accelerated(task, Algorithm.AT), false, mu);
  }

  @Override
  public void step() {
    if (innerIsSolved) {
      outerStep();
    }
    inner.step();
    innerSteps++;
    double[] x = inner.iterate();
    double[] next = inner.lossGradient();
    double change = augmented == null ? 0 : augmented.dualStep(next);
    double dualNorm = augmented == null ? 0 : augmented.dualNorm(next);
    double proximalResidual =
        regularized.mu() == 0 ? 0 : regularized.mu() * Vectors.distance(x, regularized.centre());
    double length = Vectors.norm(x);
    primalResidual = IterationStatistics.relative(change / rho, length);
    dualResidual =
        IterationStatistics.relative(
            inner.movement() + proximalResidual, Math.max(dualNorm, 1e-4 * greatestRho * length));
    innerIsSolved = inner.movement() <= INNER_ACCURACY * Math.hypot(change, proximalResidual);
  }

  /** Waits for the next step, so that until then the proposal is the inner solve's answer. */
  private void outerStep() {

    Vectors.copy(inner.iterate(), regularized.centre());
    adapt();
    if (augmented != null) {
      augmented.advance(inner.lossGradient(), rho);
    }
    inner.resume(1);
    innerSteps = 0;
    innerIsSolved = false;
  }

  private void adapt() {
    if (adapts && (innerSteps < QUICK || innerSteps > 8 * QUICK)) {
      double factor = innerSteps < QUICK ? 2 : 0.5;
      rho = Math.max(greatestRho / RANGE, Math.min(rho * factor, greatestRho));
      regularized.setMu(
          Math.max(
              leastMu,
              Math.min(regularized.mu() / factor, Math.max(regularized.mu(), RANGE * leastMu))));
    }
  }

  @Override
  public double movement() {
    return Math.max(primalResidual, dualResidual);
  }

  @Override
  public void propose(Candidate candidate) {
    inner.propose(candidate.x());
    if (augmented != null) {
      augmented.propose(inner.lossGradient(), candidate);
    }
  }

  @Override
  public double[] iterate() {
    return inner.iterate();
  }

  @Override
  public IterationStatistics statistics() {
    return new IterationStatistics(
        task.problem().objective(iterate()), inner.lipschitz(), primalResidual, dualResidual);
  }

  @Override
  public Route route() {
    return augmented == null ? Route.DIRECT : Route.AUGMENTED_LAGRANGIAN;
  }

  @Override
  public Algorithm algorithm() {
    return algorithm;
  }
}
