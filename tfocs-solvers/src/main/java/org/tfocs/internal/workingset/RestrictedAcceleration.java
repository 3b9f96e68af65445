package org.tfocs.internal.workingset;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Checkpoint;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.accelerated.Accelerated;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.Task;

/**
 * Auslender and Teboulle's method on the working set's columns. It needs only the loss's gradient
 * and h's prox. If the loss has taken in terms, their multipliers move as it goes.
 */
final class RestrictedAcceleration implements SubproblemSolver {
  /**
   * Iterations without a new least movement, beyond those it took to get there, that end a solve.
   */
  private static final int PATIENCE = 100;

  /** The share of the violation that products in single precision can be trusted to reach. */
  private static final double ROUNDED = 1e-6;

  /** The multipliers move when the gradient map is under this share of their step. */
  private static final double INNER_ACCURACY = 0.1;

  /** The moves of the multipliers in one solve, if it is loose and if it is tight. */
  private static final int FEW_ROUNDS = 2;

  private static final int MOST_ROUNDS = 20;

  private static final int MOST_STEPS_ON_MOST = 600;

  private final Task task;
  private final SmoothKernel loss;
  private final BlockPenalty penalty;
  private final @Nullable Multipliers multipliers;
  private final Iterate point;
  private final WorkingSetCache cache;
  private final FlopBudget flops;
  private @Nullable Restriction current;
  private int iterations;
  private int stepsOnMost;
  private double lipschitz = Double.NaN;

  private record Restriction(
      WorkingSet set, RestrictedMap map, RestrictedPenalty penalty, Accelerated method) {}

  RestrictedAcceleration(
      Task task,
      SmoothKernel loss,
      BlockPenalty penalty,
      @Nullable Multipliers multipliers,
      Iterate point,
      WorkingSetCache cache) {
    this.cache = cache;
    this.task = task;
    this.loss = loss;
    this.penalty = penalty;
    this.multipliers = multipliers;
    this.point = point;
    this.flops = cache.flops;
  }

  /** Returns the L of the last solve, if there was one. */
  OptionalDouble lipschitz() {
    return Double.isNaN(lipschitz) ? OptionalDouble.empty() : OptionalDouble.of(lipschitz);
  }

  /**
   * On most of the columns only a dense copy gains, by its single precision. If that is slow to
   * converge, the general routes have more to offer.
   */
  boolean suits(WorkingSet set) {
    return !isMost(set)
        || (set.submatrix.isDense()
            && point.x.length >= WorkingSetMethod.WIDE
            && stepsOnMost < MOST_STEPS_ON_MOST);
  }

  private boolean isMost(WorkingSet set) {
    return 3L * set.size() > 2L * point.x.length;
  }

  @Override
  public Ending improve(WorkingSet set, double violation, InnerTolerance tolerance) {
    if (!suits(set)) {
      return Ending.FAILED;
    }
    Restriction on = current != null && set.equals(current.set) ? current : start(set);
    Accelerated method = on.method;
    double first = Double.NaN;
    double least = Double.POSITIVE_INFINITY;
    int leastAt = iterations;
    for (int rounds = 0; ; ) {
      Checkpoint.pass();
      method.step();
      iterations++;
      stepsOnMost += isMost(set) ? 1 : 0;
      flops.add(2 * on.map.cost() + FlopBudget.CALL * (set.size() + point.image.length));
      double goal = Math.max(tolerance.at(flops), ROUNDED * violation);
      // The movement is in other units and another norm than the violation, but shrinks with it.
      first = first > 0 ? first : method.movement();
      boolean solved = method.movement() <= first * Math.min(0.5, goal / violation);
      if (method.movement() < least) {
        least = method.movement();
        leastAt = iterations;
      }
      if (flops.left() <= 0 || iterations >= 2L * leastAt + PATIENCE || on.penalty.hasLeaked()) {
        break;
      }
      if (multipliers == null) {
        if (solved) {
          break;
        }
        continue;
      }
      double[] gradient = method.lossGradient();
      double residual = point.scale * multipliers.residual(gradient, Vectors.norm(on.penalty.last));
      boolean tight = tolerance.at(flops) == tolerance.target();
      if (solved && (residual <= goal || rounds >= (tight ? MOST_ROUNDS : FEW_ROUNDS))) {
        break;
      }
      if (method.movement() <= INNER_ACCURACY * multipliers.dualStep(gradient)
          && rounds < (tight ? MOST_ROUNDS : FEW_ROUNDS)) {
        rounds++;
        multipliers.advance(gradient);
        method.resume(1);
        least = Double.POSITIVE_INFINITY;
      }
    }
    method.propose(new double[set.size()]);
    lipschitz = method.lipschitz();
    // Only a solve that was cut short goes on about the same point, with its momentum.
    current = flops.left() <= 0 ? on : null;
    if (on.penalty.hasLeaked()) {
      return Ending.FAILED;
    }
    set.scatter(on.penalty.last, point.x);
    return Ending.MOVED;
  }

  private Restriction start(WorkingSet set) {
    RestrictedMap map = new RestrictedMap(set, point, cache.rounded());
    RestrictedPenalty h = new RestrictedPenalty(penalty, set, point.x, map);
    double[] x = new double[set.size()];
    Composite restricted =
        new Composite(loss, new BoundMap(map, x.length, point.image.length), h, List.of());
    if (multipliers != null) {
      multipliers.forget();
    }
    iterations = 0;
    return new Restriction(
        set,
        map,
        h,
        new Accelerated(
            restricted, Algorithm.AT, task.options(), x, multipliers == null, task.counter()));
  }

  /** Hears that another solver has moved x. */
  void forget() {
    current = null;
  }
}
