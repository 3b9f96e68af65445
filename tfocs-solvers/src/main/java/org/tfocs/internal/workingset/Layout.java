package org.tfocs.internal.workingset;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.Columns;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.Blocking;
import org.tfocs.internal.problem.Composite;
import org.tfocs.ops.internal.linalg.RepeatedColumns;

/**
 * What joins the working set at a time, and whether the loss gets a quadratic model there.
 *
 * <p>On X ↦ AX, whole rows of X join, so that products are of two matrices. The penalty's own
 * blocks join if X is small, or once Newton steps are due. So they do under bounds alone, which are
 * commonly put on columns that nearly depend on one another, where active-set steps do more.
 */
final class Layout {
  /** From this many entries on, a set repays rows of X, terms, or a penalty that does not split. */
  static final int WIDE = 256;

  /** Up to this many columns, the first two sets would hold most of them anyway. */
  private static final int NARROW = 128;

  /** A Gram matrix on large groups repays its cost from this many rows for each column. */
  private static final int TALL = 4;

  /** Newton steps cost as much as this many accelerated ones, besides their Gram matrix. */
  private static final int FEW_STEPS = 40;

  /** That matrix costs about this many for each nonzero, if the rows of X have no zeros. */
  private static final double GRAM_STEPS = 0.25;

  /** The most nonzeros whose set still has room for a Gram matrix. */
  private static final int MOST_MODELLED = 1500;

  /** The blocks that join, and the columns that they bring. */
  final Blocking units;

  final Columns columns;

  /** The entries that share a column. */
  final int width;

  final boolean hasModel;

  /** The model's second derivatives, unless they are constant. */
  final @Nullable LossCurvature varying;

  private final Composite problem;
  private final BlockPenalty penalty;
  private final @Nullable LossHessian constant;

  /**
   * Lays out a problem without terms, whose map has these columns.
   *
   * @param constant the Hessian of a quadratic loss
   * @param mayModel false if the loss has taken in terms
   * @param prefersModel whether Newton steps are {@linkplain #isModelDue due}
   */
  Layout(
      Composite problem,
      Columns all,
      BlockPenalty penalty,
      @Nullable LossHessian constant,
      boolean mayModel,
      boolean prefersModel) {
    this.problem = problem;
    this.penalty = penalty;
    this.constant = constant;
    RepeatedColumns repeated = RepeatedColumns.of(all).orElse(null);
    int scores = repeated == null ? 1 : repeated.width();
    boolean splits = !(penalty instanceof BlockPenalty.Whole);
    boolean bounds =
        penalty.isEntrywise()
            && problem.h().isIndicator()
            && (constant != null || problem.f().diagonalHessian().isPresent());
    boolean mayJoinRows = repeated != null && penalty.isConvex() && problem.size() >= WIDE;
    boolean wantsModel = splits && mayModel && (!mayJoinRows || prefersModel || bounds);
    // Coupled scores make a model too ill conditioned for descent alone, without active-set steps.
    int coupled = penalty.pieces().isPresent() ? scores : 1;
    varying =
        wantsModel && constant == null
            ? LossCurvature.of(problem.f(), problem.a().offset(), coupled).orElse(null)
            : null;
    hasModel = wantsModel && (constant != null || varying != null);
    RepeatedColumns rows = mayJoinRows && !hasModel ? repeated : null;
    width = rows == null ? 1 : scores;
    columns = rows == null ? all : rows.base();
    units = width > 1 || !splits ? new Blocking.Runs(problem.size() / width, width) : penalty;
  }

  /**
   * Returns whether the most steps that a solve on rows of X has taken, in this problem or earlier
   * on its path, cost more than Newton steps on the nonzeros of x would. Once those have begun,
   * they stay for as long as they fit.
   */
  static boolean isModelDue(WorkingSetCache cache, BlockPenalty penalty, double[] x) {
    if (cache.mostStepsOnRows == 0 || penalty.pieces().isEmpty()) {
      return false;
    }
    double nonzeros = (double) Arrays.stream(x).filter(entry -> entry != 0).count();
    double entries = Math.max(1, Math.min(x.length, cache.set.width * nonzeros));
    return nonzeros <= MOST_MODELLED
        && (cache.set.width == 1
            || cache.mostStepsOnRows > FEW_STEPS + GRAM_STEPS * nonzeros * nonzeros / entries);
  }

  /**
   * Returns whether the work on a dense set goes into products with one vector, or into steps on
   * groups.
   */
  boolean favoursLargeSets() {
    return width == 1 && (!hasModel || !penalty.isEntrywise());
  }

  /** Returns whether the whole Gram matrix, formed in place, costs less than choosing columns. */
  boolean isNarrow() {
    return hasModel
        && constant != null
        && penalty.isEntrywise()
        && problem.size() <= Math.min(NARROW, problem.a().outputs() / 2)
        && constant.canFormInPlace(columns);
  }

  /**
   * Returns whether to solve on a set by the model, given whether accelerated steps would suit it.
   */
  boolean suitsModel(WorkingSet set, boolean suitsAcceleration) {
    boolean isDiagonal =
        varying != null ? varying.width() == 1 : constant != null && constant.weights() != null;
    if (isDiagonal && ModelSolver.descendsOnColumns(set, penalty)) {
      return true;
    }
    return ModelSolver.gramFits(set)
        && (penalty.largestSize() == 1
            || set.size() <= NARROW
            || TALL * set.size() <= problem.a().outputs()
            || !suitsAcceleration);
  }
}
