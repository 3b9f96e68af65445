package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.method.AndersonWeights;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.ops.internal.prox.Lengths;

/**
 * Cyclic block coordinate descent on q + h: x_b ← prox(x_b − ∂_b q / L_b, step 1 / L_b), which a
 * small group repeats on its own block of G. Every few sweeps it tries Anderson's extrapolation
 * (Bertrand and Massias, 2021).
 *
 * <p>Where many columns share a direction, as counts do, cyclic sweeps circle the minimum and a
 * random order is many times quicker (Lee and Wright, 2019). So once the violation is seen to rise,
 * the order is shuffled.
 */
final class CoordinateDescent {
  /** Sweeps between extrapolations. */
  private static final int MEMORY = 5;

  /** Once a sweep shrinks the violation by less than {@link #SLOW}, steps are this much longer. */
  private static final double OVER_RELAXATION = 1.35;

  private static final double SLOW = 0.45;

  /** A descent that lasts longer than this is ill conditioned too, and needs the extrapolation. */
  private static final int SHUFFLED_SWEEPS = 30;

  /** The work of a sweep's share of an extrapolation, however small the set. */
  private static final double OVERHEAD = 1000;

  /** A change of this relative size is rounding. */
  private static final double ROUNDING = 4 * Math.ulp(1.0);

  /** Up to this size, a step on a group's block of G costs little beside one on its columns. */
  static final int LARGEST_SOLVED = 16;

  /** Those steps end after so many, or once they have shrunk to this share of the first. */
  private static final int MOST_INNER_STEPS = 6;

  private static final double INNER_FALL = 0.15;

  private static final double[][] NONE = {};

  private final WorkingSet set;
  private final BlockPenalty penalty;
  private final QuadraticModel model;
  private final FlopBudget flops;
  private final double[] curvatures;
  private final boolean[] moving;
  private final double[] block;

  /** G's block on each small group, and no rows on any other member. */
  private final double[][][] hessians;

  private final double[] derivatives;
  private final double[] previous;
  private final double[][] history;
  private final AndersonWeights anderson = new AndersonWeights(MEMORY, 1e-12);
  private final int[] order;
  private final SplittableRandom random = new SplittableRandom(1);
  private boolean circles;
  private int sweeps;
  private int remembered;
  private double relaxation = 1;
  private double typicalCurvature;

  CoordinateDescent(WorkingSet set, BlockPenalty penalty, QuadraticModel model, FlopBudget flops) {
    this.set = set;
    this.penalty = penalty;
    this.model = model;
    this.flops = flops;
    order = IntStream.range(0, set.blocks.length).toArray();
    curvatures = new double[set.blocks.length];
    moving = new boolean[set.blocks.length];
    block = new double[penalty.largestSize()];
    derivatives = new double[block.length];
    previous = new double[block.length];
    hessians = new double[set.blocks.length][][];
    history = new double[MEMORY + 1][set.size()];
  }

  /** Begins on a model that may have changed, from an x with this gradient. */
  void restart(double[] x, double[] gradient) {
    model.restart(gradient);
    remembered = 0;
    sweeps = 0;
    relaxation = 1;
    double sum = 0;
    for (int i = 0; i < curvatures.length; i++) {
      curvatures[i] = measure(i);
      sum += curvatures[i];
    }
    typicalCurvature = sum > 0 ? sum / curvatures.length : 1;
    for (int i = 0; i < curvatures.length; i++) {
      if (!(curvatures[i] > 0)) {
        // A zero column leaves h alone to be minimised, which one long step does.
        curvatures[i] = 1e-8 * typicalCurvature;
        int size = set.starts[i + 1] - set.starts[i];
        System.arraycopy(x, set.starts[i], block, 0, size);
        penalty.prox(set.blocks[i], block, 1 / curvatures[i]);
        System.arraycopy(block, 0, x, set.starts[i], size);
      }
    }
  }

  /** Returns Gershgorin's bound on a member's block of G, and keeps the block of a small group. */
  private double measure(int member) {
    int from = set.starts[member];
    int size = set.starts[member + 1] - from;
    hessians[member] = NONE;
    if (size == 1) {
      return model.diagonal(from);
    }
    double[][] hessian = model.block(from, from + size);
    hessians[member] = size <= LARGEST_SOLVED ? hessian : NONE;
    return Arrays.stream(hessian).mapToDouble(Lengths::l1).max().orElse(0);
  }

  double typicalCurvature() {
    return typicalCurvature;
  }

  /** Returns the work of a sweep in which every block moves. */
  double sweepCost() {
    return OVERHEAD + model.sweepCost(set.size(), set.size());
  }

  /** Returns the largest violation at x, without moving it, if the gradient there is this. */
  double violation(double[] x, double[] gradient) {
    double worst = 0;
    for (int member = 0; member < curvatures.length; member++) {
      int from = set.starts[member];
      for (int at = from; at < set.starts[member + 1]; at++) {
        block[at - from] = x[at] - gradient[at] / curvatures[member];
      }
      worst = Math.max(worst, prox(member, 1 / curvatures[member], x));
    }
    return worst;
  }

  /**
   * Sweeps until the tolerance is met or the step's work is done. Returns true if it stopped before
   * that, because the set-up cost of another method, asked for every few sweeps, is under the flops
   * predicted.
   */
  boolean descend(double[] x, InnerTolerance tolerance, DoubleSupplier setupCost) {
    RateEstimate rate = new RateEstimate(flops);
    boolean all = true;
    double last = Double.POSITIVE_INFINITY;
    while (flops.left() > 0) {
      double violation = sweep(x, all);
      circles |= !all && remembered > 1 && violation > last;
      // Only for a convex h is a longer step still a step down.
      if (relaxation == 1 && penalty.isConvex() && violation > SLOW * last) {
        relaxation = OVER_RELAXATION;
        remembered = 0;
      }
      last = violation;
      boolean met = !(violation > tolerance.at(flops));
      if (met && all) {
        break;
      }
      boolean due = !met && rate.note(violation, tolerance.at(flops));
      if (due && rate.favours(setupCost.getAsDouble())) {
        return true;
      }
      all = met || due;
      if (!model.endSweep()) {
        flops.allow(0);
      }
    }
    return false;
  }

  /** Updates all blocks, or those that moved last time, and returns the largest violation met. */
  private double sweep(double[] x, boolean all) {
    if (remembered == history.length) {
      extrapolate(x);
      remembered = 0;
    }
    // The extrapolation needs its sweeps to be in one order.
    if (circles && (sweeps++ < SHUFFLED_SWEEPS || remembered == 0)) {
      shuffle();
      remembered = 0;
    }
    double worst = 0;
    int visits = 0;
    int moves = 0;
    for (int member : order) {
      if (!all && !moving[member]) {
        continue;
      }
      int from = set.starts[member];
      int to = set.starts[member + 1];
      double step = relaxation / curvatures[member];
      for (int at = from; at < to; at++) {
        derivatives[at - from] = model.partialDerivative(at);
        block[at - from] = x[at] - step * derivatives[at - from];
      }
      double violation = prox(member, step, x);
      visits += to - from;
      moving[member] = violation != 0;
      if (violation == 0) {
        continue;
      }
      worst = Math.max(worst, violation);
      moves += to - from;
      if (hessians[member].length > 0) {
        solveBlock(member, step, x, violation);
      }
      for (int at = from; at < to; at++) {
        model.move(at, block[at - from] - x[at]);
        x[at] = block[at - from];
      }
    }
    flops.add(OVERHEAD + model.sweepCost(visits, moves));
    Vectors.copy(x, history[remembered++]);
    return worst;
  }

  private void shuffle() {
    for (int i = order.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int member = order[other];
      order[other] = order[i];
      order[i] = member;
    }
  }

  /** Goes on from a group's first step, which had this violation, towards its own minimum. */
  private void solveBlock(int member, double step, double[] x, double violation) {
    double[][] hessian = hessians[member];
    int from = set.starts[member];
    int size = hessian.length;
    double share = 1 / relaxation;
    double moved = violation * step;
    for (int k = 1; k < MOST_INNER_STEPS && moved > INNER_FALL * violation * step; k++) {
      System.arraycopy(block, 0, previous, 0, size);
      for (int i = 0; i < size; i++) {
        double curved = 0;
        for (int j = 0; j < size; j++) {
          curved += hessian[i][j] * (previous[j] - x[from + j]);
        }
        block[i] = previous[i] - step * (derivatives[i] + share * curved);
      }
      penalty.prox(set.blocks[member], block, step);
      moved = 0;
      for (int i = 0; i < size; i++) {
        moved = Math.max(moved, Math.abs(block[i] - previous[i]));
      }
      flops.add(FlopBudget.CALL + size * size);
    }
  }

  /** Replaces the block with its prox, and returns the violation in its largest entry. */
  private double prox(int member, double step, double[] x) {
    penalty.prox(set.blocks[member], block, step);
    double largest = 0;
    for (int from = set.starts[member], at = from; at < set.starts[member + 1]; at++) {
      double change = Math.abs(block[at - from] - x[at]);
      if (!(change <= ROUNDING * Math.abs(x[at]))) {
        largest = Math.max(largest, change);
      }
    }
    return largest / step;
  }

  /** Moves to the mix of recent iterates whose steps cancel best, if that is no worse. */
  private void extrapolate(double[] x) {
    double[] mix = mixingWeights();
    double total = ColumnSubmatrix.sum(mix);
    if (!(total > 0 && Double.isFinite(total))) {
      return;
    }
    double[] trial = history[0];
    for (int at = 0; at < x.length; at++) {
      double change = 0;
      // An entry that has come to rest, at a kink or a bound, stays there.
      for (int i = 0; x[at] != history[MEMORY - 1][at] && i < MEMORY - 1; i++) {
        change += mix[i] * (history[i + 1][at] - x[at]);
      }
      trial[at] = x[at] + change / total;
    }
    double before = set.value(penalty, x, block);
    double after = set.value(penalty, trial, block);
    if (!Double.isFinite(after)) {
      return;
    }
    double[] change = history[1];
    Vectors.addScaled(trial, -1, x, change);
    if (model.tryMove(change, ROUNDING * Math.abs(before) - (after - before))) {
      Vectors.copy(trial, x);
    }
    flops.add(model.sweepCost(x.length, x.length / 2));
  }

  /** Solves UᵀUz = 1, where U holds the steps between the iterates; zeros if that fails. */
  private double[] mixingWeights() {
    double[][] products = anderson.gram();
    for (double[] row : products) {
      Arrays.fill(row, 0);
    }
    double[] steps = new double[MEMORY];
    for (int at = 0; at < set.size(); at++) {
      if (history[MEMORY][at] == history[MEMORY - 1][at]) {
        continue;
      }
      for (int i = 0; i < MEMORY; i++) {
        steps[i] = history[i + 1][at] - history[i][at];
        for (int j = 0; j <= i; j++) {
          products[i][j] += steps[i] * steps[j];
        }
      }
    }
    double[] mix = Vectors.filled(MEMORY, 1);
    return anderson.solve(MEMORY, 0, mix) ? mix : new double[MEMORY];
  }
}
