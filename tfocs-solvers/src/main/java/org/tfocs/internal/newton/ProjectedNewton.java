package org.tfocs.internal.newton;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.tfocs.Algorithm;
import org.tfocs.Route;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.Separable;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Shortcut;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.Task;
import org.tfocs.ops.internal.linalg.ConjugateGradients;

/**
 * Newton steps on the {@link FreeEntries}, by preconditioned conjugate gradients, for an f that
 * offers its {@link HessianBlocks}. Entries that the step would take off their pieces are pinned to
 * the end, and the rest solved for again. The search along the step projects on the pieces.
 */
public final class ProjectedNewton implements Shortcut {
  /**
   * Conjugate gradients shrink the residual to this share: loosely while the free entries still
   * change.
   */
  private static final double LOOSE = 0.15;

  private static final double TIGHT = 0.05;

  /**
   * The step is solved for again while over this share of the entries leave their pieces, but only
   * so often.
   */
  private static final double LEAVING = 0.03;

  private static final int MOST_SOLVES = 4;

  /**
   * A step cut to under this share shows a Hessian so ill conditioned that projecting even a few
   * entries spoils it. From then on it is solved for until none leaves.
   */
  private static final double SPOILT = 0.2;

  private static final int MOST_WARY_SOLVES = 12;
  private static final int MOST_PRODUCTS = 200;
  private static final int MOST_HALVINGS = 20;
  private static final int MOST_STEPS = 200;

  /** Steps in a row without a visible fall or a new least violation, after which it gives up. */
  private static final int MOST_IDLE_STEPS = 3;

  /** So many steps cut to a tenth show that the pieces, not the curvature, hold it up. */
  private static final int MOST_SHORT_STEPS = 40;

  private static final double SUFFICIENT_FALL = 1e-4;
  private static final double ROUNDING = 1e-14;

  private final Composite problem;
  private final HessianBlocks hessian;
  private final FreeEntries.Slopes slopes;

  /** The diagonal of A. */
  private final double[] scales;

  private final double[] x;
  private final double[] trial;
  private final double[] image;
  private final double[] gradient;
  private final double[] scratch;
  private FreeEntries free;
  private double loss;
  private double objective;
  private double leastViolation = Double.POSITIVE_INFINITY;
  private boolean settled;
  private boolean isWary;
  private int steps;
  private int idleSteps;
  private int shortSteps;

  private ProjectedNewton(
      Task task, HessianBlocks hessian, PiecewiseQuadratic pieces, double[] scales) {
    this.problem = task.problem();
    this.hessian = hessian;
    this.slopes = new FreeEntries.Slopes(pieces, problem.size());
    this.scales = scales;
    x = new double[problem.size()];
    trial = new double[x.length];
    image = new double[x.length];
    gradient = new double[x.length];
    scratch = new double[x.length];
    problem.h().prox(task.start().x(), Composite.TINY_STEP, x);
    free = survey();
  }

  /** Starts the method, if there are no terms, A is diagonal, and f and h have the capabilities. */
  public static Optional<Shortcut> start(Task task) {
    Composite problem = task.problem();
    Optional<HessianBlocks> hessian =
        problem.f().hessianBlocks().filter(HessianBlocks::suitsNewtonSteps);
    if (hessian.isEmpty() || !problem.terms().isEmpty()) {
      return Optional.empty();
    }
    return problem
        .h()
        .separable()
        .flatMap(Separable::pieces)
        .flatMap(
            pieces ->
                problem
                    .a()
                    .diagonal()
                    .map(scales -> new ProjectedNewton(task, hessian.get(), pieces, scales)))
        .filter(method -> Double.isFinite(method.objective + method.free.violation))
        .map(Shortcut.class::cast);
  }

  private FreeEntries survey() {
    problem.a().apply(x, image);
    loss =
        Breakdown.unlessNaN(problem.f().valueAndGradient(image, gradient), "the smooth function");
    objective = loss + Composite.valueNear(problem.h(), x);
    Vectors.multiply(scales, gradient, gradient);
    return new FreeEntries(slopes, x, gradient, scratch);
  }

  @Override
  public void step() {
    steps++;
    double before = objective;
    if (free.entries.length > 0 && search(direction())) {
      free = survey();
    } else {
      idleSteps = MOST_IDLE_STEPS;
    }
    boolean gained = objective < before - noise() || free.violation < leastViolation / 2;
    leastViolation = Math.min(leastViolation, free.violation);
    idleSteps = gained ? 0 : idleSteps + 1;
  }

  private double noise() {
    return ROUNDING
        * (Math.abs(loss) + Math.abs(objective - loss) + Math.abs(Vectors.dot(gradient, x)));
  }

  private double[] direction() {
    int count = free.entries.length;
    HessianBlocks.Block block = hessian.at(image, free.entries);
    double[] units = Arrays.stream(free.entries).mapToDouble(j -> scales[j]).toArray();
    double[] inverses = Arrays.stream(units).map(unit -> 1 / unit).toArray();
    double[] curvatures = free.curvatures;
    // 1 where an entry may move, and 0 where it is pinned.
    double[] open = Vectors.filled(count, 1);
    double[] scaled = new double[count];
    double[] conditioned = new double[count];
    BiConsumer<double[], double[]> product =
        (d, out) -> {
          block.times(Vectors.multiply(units, d, scaled), out);
          for (int k = 0; k < count; k++) {
            out[k] = open[k] * (units[k] * out[k] + curvatures[k] * d[k]);
          }
        };
    UnaryOperator<double[]> preconditioner =
        r -> {
          block.precondition(Vectors.multiply(inverses, r, scaled), conditioned);
          Vectors.multiply(inverses, conditioned, conditioned);
          return Vectors.multiply(open, conditioned, conditioned);
        };
    double[] step = new double[count];
    double[] residual = new double[count];
    double enough = 0;
    int mostSolves = isWary ? MOST_WARY_SOLVES : MOST_SOLVES;
    int leaving = 0;
    for (int solve = 0; solve < mostSolves; solve++) {
      if (solve > 0) {
        product.accept(step, residual);
      }
      Arrays.setAll(residual, k -> -open[k] * (residual[k] + free.derivatives[k]));
      ConjugateGradients solver = new ConjugateGradients(count, product, preconditioner);
      solver.start(residual.clone());
      enough = solve > 0 ? enough : Math.pow(settled ? TIGHT : LOOSE, 2) * solver.residualSquare();
      for (int k = 0; k < MOST_PRODUCTS; k++) {
        if (solver.residualSquare() <= enough || !solver.step()) {
          break;
        }
      }
      Vectors.addScaled(step, 1, solver.solution(), step);
      int[] off =
          IntStream.range(0, count).filter(k -> open[k] > 0 && leaves(k, step[k])).toArray();
      leaving += off.length;
      if (off.length <= (isWary ? 0 : LEAVING * count) || solve == mostSolves - 1) {
        break;
      }
      for (int k : off) {
        step[k] = free.clamp(k, x[free.entries[k]] + step[k]) - x[free.entries[k]];
        open[k] = 0;
      }
    }
    settled = !free.isPartial && leaving <= LEAVING * count;
    return step;
  }

  private boolean leaves(int k, double step) {
    double moved = x[free.entries[k]] + step;
    return free.clamp(k, moved) != moved;
  }

  /** Moves x along a direction, or else down the derivative, and returns whether it could. */
  private boolean search(double[] direction) {
    if (searchAlong(direction)) {
      return true;
    }
    // Pinning and projecting can spoil a Newton step, but never the steepest one.
    double[] steepest = new double[direction.length];
    Vectors.scale(
        -Vectors.norm(direction) / Vectors.norm(free.derivatives), free.derivatives, steepest);
    return searchAlong(steepest);
  }

  private boolean searchAlong(double[] direction) {
    Vectors.copy(x, trial);
    double share = 1;
    for (int halvings = 0;
        halvings < MOST_HALVINGS && Vectors.isFinite(direction);
        halvings++, share /= 2) {
      double promised = 0;
      for (int k = 0; k < direction.length; k++) {
        int j = free.entries[k];
        trial[j] = free.clamp(k, x[j] + share * direction[k]);
        promised += free.derivatives[k] * (trial[j] - x[j]);
      }
      if (promised < 0
          && problem.objective(trial) <= objective + SUFFICIENT_FALL * promised + noise()) {
        Vectors.copy(trial, x);
        shortSteps += share < 0.1 ? 1 : 0;
        isWary |= share < SPOILT;
        return true;
      }
    }
    return false;
  }

  @Override
  public double movement() {
    return hasGivenUp() ? 0 : free.isPartial ? Double.POSITIVE_INFINITY : free.violation;
  }

  @Override
  public boolean hasGivenUp() {
    return idleSteps >= MOST_IDLE_STEPS || shortSteps >= MOST_SHORT_STEPS || steps >= MOST_STEPS;
  }

  @Override
  public void propose(Candidate candidate) {
    problem.h().prox(x, Composite.TINY_STEP, candidate.x());
  }

  @Override
  public double[] iterate() {
    return x;
  }

  @Override
  public IterationStatistics statistics() {
    return IterationStatistics.of(objective);
  }

  @Override
  public Route route() {
    return Route.NEWTON;
  }

  @Override
  public Algorithm algorithm() {
    return Algorithm.AUTO;
  }
}
