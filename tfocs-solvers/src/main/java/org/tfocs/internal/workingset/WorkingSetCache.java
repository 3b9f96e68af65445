package org.tfocs.internal.workingset;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.internal.Vectors;

/**
 * What the working-set route has learnt about one matrix: the set's columns, their Gram matrix and
 * its factor. It lasts for a solve or for a whole path.
 */
public final class WorkingSetCache {
  final FlopBudget flops = new FlopBudget();
  final ModelSolver solver = new ModelSolver(LossHessian.none(), flops);
  WorkingSet set;

  /** The most accelerated steps that a solve on whole rows of X has taken. */
  int mostStepsOnRows;

  private @Nullable SinglePrecisionColumns rounded;

  /** Creates the empty cache of a matrix with so many rows. */
  public WorkingSetCache(int rows) {
    set = new WorkingSet(rows, 1);
  }

  /** Returns the store for the set's columns in single precision. */
  SinglePrecisionColumns rounded() {
    if (rounded == null || rounded.weights.length != set.submatrix.rows) {
      rounded = new SinglePrecisionColumns(Vectors.filled(set.submatrix.rows, 1), flops);
    }
    return rounded;
  }

  /**
   * Writes the product of the set's columns with x, to at least seven digits, and returns true; or
   * returns false if no copy of them is at hand.
   */
  boolean forward(double[] x, double[] out) {
    if (set.width == 1 && set.submatrix.isCopied()) {
      set.submatrix.forward(x, out);
      return true;
    }
    Optional<SinglePrecisionColumns> copy =
        Stream.concat(Stream.ofNullable(rounded), solver.rounded().stream())
            .filter(columns -> columns.canMultiplyBy(set.submatrix))
            .findFirst();
    copy.ifPresent(columns -> columns.forward(set.width, x, out));
    return copy.isPresent();
  }

  /** Lets go of the working set, so that another method pays nothing for it. */
  void forget() {
    set = new WorkingSet(set.submatrix.rows * set.width, set.width);
    solver.replace(LossHessian.none());
    rounded = null;
    mostStepsOnRows = 0;
  }
}
