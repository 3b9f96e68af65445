package org.tfocs.internal.workingset;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.ops.internal.linalg.Cost;
import org.tfocs.ops.internal.linalg.DenseCholesky;

/**
 * Minimises q + h on the working set. It goes from coordinate descent on the columns to descent on
 * the Gram matrix to active-set steps, and switches once the flops spent reach the next method's
 * set-up cost. So the total stays within a small factor of the best method's.
 */
final class ModelSolver {
  /** The sweeps in which a well-conditioned model gains a digit. */
  private static final int SWEEPS_PER_DIGIT = 4;

  /** The sweeps beyond which an accelerated method is likely to be faster. */
  private static final int MOST_SWEEPS = 1000;

  /** Flops too few to notice beside the overhead of starting a solve. */
  private static final double NEGLIGIBLE_FLOPS = 3e4;

  /**
   * The {@link ActiveSetSolver#coherence} from which descent is slow; at 1, k random columns have k
   * rows.
   */
  private static final double COHERENT = 3;

  /** The sweeps that coherent columns would take at the least. */
  private static final int COHERENT_SWEEPS = 50;

  /** A Gram matrix of this order, 32 MB, is allowed however few values the columns store. */
  private static final int SMALL_ORDER = 2048;

  private final FlopBudget flops;
  private Gram gram;
  private FreeSet freeSet = new FreeSet();

  /** The work of all descents on dense columns, which a Gram matrix would have spared. */
  private double columnFlops;

  /** The work of all descents on this Gram matrix, and the recent sweeps that a digit took. */
  private double gramFlops;

  private double sweepsPerDigit = SWEEPS_PER_DIGIT;
  private double replacedAt;
  private boolean wantsGram;
  private boolean pivoting;
  private boolean tooSlow;

  /** Whether the free set may hold a factor of a corrected G, and not of the Gram matrix. */
  private boolean learnt;

  private @Nullable SinglePrecisionColumns rounded;
  private @Nullable Solvers solvers;

  private record Solvers(
      WorkingSet set,
      BlockPenalty penalty,
      CoordinateDescent descent,
      @Nullable GramModel model,
      @Nullable ActiveSetSolver activeSet) {}

  ModelSolver(LossHessian hessian, FlopBudget flops) {
    this.flops = flops;
    gram = new Gram(hessian);
  }

  /** Returns whether a set's Gram matrix is small enough to be formed. */
  static boolean gramFits(WorkingSet set) {
    long order = set.size();
    return order <= SMALL_ORDER
        || (DenseCholesky.cost((double) order).fits(Cost.Budget.MODERATE)
            && order * order <= set.submatrix.stored());
  }

  /** Returns whether descent on a set's columns suits these blocks. */
  static boolean descendsOnColumns(WorkingSet set, BlockPenalty penalty) {
    return penalty.largestSize() == 1
        || (penalty.largestSize() <= CoordinateDescent.LARGEST_SOLVED
            && SinglePrecisionColumns.suit(set.submatrix));
  }

  /** Returns the set's columns in single precision, if the last descent was on those. */
  Optional<SinglePrecisionColumns> rounded() {
    return Optional.ofNullable(rounded);
  }

  LossHessian hessian() {
    return gram.hessian;
  }

  /** Takes another Hessian, and forgets all that came of the old one. */
  void replace(LossHessian hessian) {
    gram = new Gram(hessian);
    freeSet = new FreeSet();
    gramFlops = 0;
    replacedAt = flops.done();
    rounded = null;
    solvers = null;
  }

  /**
   * Returns the work done since the Hessian was replaced, in all the solves that have shared it.
   */
  double workOnHessian() {
    return flops.done() - replacedAt;
  }

  /** Returns the work that {@link #replace} would cause. */
  double replacementCost(WorkingSet set) {
    return solvers == null || solvers.model == null
        ? 0
        : Gram.cost(set.submatrix, gram.hessian, 0, set.size());
  }

  /** Corrects G for a step s that changed the gradient by y, and returns whether it could. */
  boolean learn(double[] s, double[] y) {
    if (solvers == null || solvers.model == null) {
      return false;
    }
    freeSet.factor.clear();
    flops.add(2.0 * s.length * s.length);
    learnt = true;
    return solvers.model.learn(s, y);
  }

  /** Returns the largest violation at x, by the step lengths of the last {@link #minimize}. */
  double violation(double[] x, double[] gradient) {
    return Objects.requireNonNull(solvers).descent.violation(x, gradient);
  }

  /** Returns whether the last solve ended in active-set steps. */
  boolean isPivoting() {
    return pivoting;
  }

  /**
   * Returns whether the last solve was abandoned as too slow, with no faster method to switch to.
   */
  boolean isTooSlow() {
    return tooSlow;
  }

  /** Returns the mean of G's diagonal, or 1 before it is known. */
  double typicalCurvature() {
    return solvers == null ? 1 : solvers.descent.typicalCurvature();
  }

  /**
   * Moves x, where the loss has this gradient, towards the model's minimum. Returns false if the
   * step's work went into the Gram matrix instead.
   */
  boolean minimize(
      WorkingSet set,
      BlockPenalty penalty,
      double[] x,
      double[] gradient,
      double violation,
      InnerTolerance tolerance) {
    double digits = Math.min(16, Math.log10(violation / tolerance.target()));
    Solvers ready = prepare(set, penalty, SWEEPS_PER_DIGIT * Math.max(1, digits));
    pivoting = false;
    tooSlow = false;
    if (ready == null) {
      return false;
    }
    ready.descent.restart(x, gradient);
    if (ready.model == null) {
      descendOnColumns(ready, x, tolerance);
    } else {
      descendOnGram(ready, x, violation, tolerance);
    }
    return true;
  }

  private void descendOnColumns(Solvers ready, double[] x, InnerTolerance tolerance) {
    double before = flops.done();
    double setupCost = gramCost(ready.set);
    if (ready.descent.descend(x, tolerance, () -> setupCost)) {
      wantsGram = true;
      flops.allow(0);
    }
    // On sparse columns the Gram matrix slows each sweep, so easy solves do not add up to it.
    columnFlops += ready.set.submatrix.isDense() ? flops.done() - before : 0;
  }

  private void descendOnGram(
      Solvers ready, double[] x, double violation, InnerTolerance tolerance) {
    ActiveSetSolver activeSet = ready.activeSet;
    if (activeSet == null) {
      tooSlow = ready.descent.descend(x, tolerance, () -> MOST_SWEEPS * ready.descent.sweepCost());
      return;
    }
    double digits = Math.max(1, Math.min(16, Math.log10(violation / tolerance.at(flops))));
    double sweep = ready.descent.sweepCost();
    double entry = activeSet.entryCost(x);
    double pivots = activeSet.pivotingCost(x);
    // Along a path a factor serves many solves, so what descent has cost so far counts towards it.
    boolean coherent = entry < COHERENT_SWEEPS * sweep && activeSet.coherence() > COHERENT;
    wantsGram |= coherent && ready.set.submatrix.isDense();
    pivoting =
        coherent
            || Math.max(0, entry - gramFlops / 8) + pivots < sweepsPerDigit * digits * sweep / 2;
    if (!pivoting) {
      double before = flops.done();
      pivoting = ready.descent.descend(x, tolerance, () -> activeSet.entryCost(x));
      gramFlops += flops.done() - before;
      sweepsPerDigit = (sweepsPerDigit + 2 * (flops.done() - before) / sweep / digits) / 2;
    }
    // A small violation leaves x loose along flat directions; a Newton step pins it down.
    if (pivoting
        || (tolerance.at(flops) == tolerance.target()
            && activeSet.entryCost(x) < NEGLIGIBLE_FLOPS)) {
      activeSet.minimize(x, tolerance.at(flops));
    }
  }

  /** Returns the work of completing the Gram matrix and of a short solve with it. */
  private double gramCost(WorkingSet set) {
    if (!gramFits(set)) {
      return Double.POSITIVE_INFINITY;
    }
    double sweep = FlopBudget.STREAMED * set.size() * Math.min(set.size(), set.submatrix.rows);
    return Gram.cost(set.submatrix, gram.hessian, gram.align(set), set.size()) + 10 * sweep;
  }

  private QuadraticModel modelOnColumns(ColumnSubmatrix submatrix, double[] weights) {
    if (!SinglePrecisionColumns.suit(submatrix)) {
      return new ColumnModel(submatrix, weights);
    }
    rounded = rounded == null ? new SinglePrecisionColumns(weights, flops) : rounded;
    return rounded.tryLoad(submatrix)
        ? new MixedPrecisionModel(submatrix, rounded, flops)
        : new ColumnModel(submatrix, weights);
  }

  private @Nullable Solvers prepare(WorkingSet set, BlockPenalty penalty, double expectedSweeps) {
    boolean same = solvers != null && solvers.set.equals(set) && solvers.penalty.equals(penalty);
    if (same && Objects.requireNonNull(solvers).model != null) {
      return solvers;
    }
    double[] weights = gram.hessian.weights();
    double expectedFlops =
        expectedSweeps
            * (SinglePrecisionColumns.suit(set.submatrix)
                ? MixedPrecisionModel.sweepCost(set.submatrix, set.size(), set.size())
                : 2 * set.submatrix.cost() + FlopBudget.CALL * set.size());
    if (weights != null
        && !(set.isWhole && gram.hessian.canFormInPlace(set.submatrix.source))
        && descendsOnColumns(set, penalty)
        && (wantsGram
            ? !gramFits(set)
            : gramCost(set) > Math.max(columnFlops / 3, expectedFlops))) {
      if (!same) {
        solvers =
            new Solvers(
                set,
                penalty,
                new CoordinateDescent(set, penalty, modelOnColumns(set.submatrix, weights), flops),
                null,
                null);
      }
      return solvers;
    }
    solvers = null;
    if (!gram.complete(set, flops)) {
      return null;
    }
    if (learnt) {
      freeSet.factor.clear();
      learnt = false;
    }
    freeSet.follow(set);
    GramModel model = new GramModel(gram.matrix(), set.size());
    solvers =
        new Solvers(
            set,
            penalty,
            new CoordinateDescent(set, penalty, model, flops),
            model,
            penalty
                .pieces()
                .map(pieces -> new ActiveSetSolver(set, pieces, model, freeSet, flops))
                .orElse(null));
    return solvers;
  }
}
