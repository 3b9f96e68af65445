package org.tfocs.ops.internal.matrices;

import java.util.Optional;
import org.tfocs.api.Columns.Column;

/**
 * A matrix S stored line by line, bound for one thread. The lines are the rows of a map that is S,
 * and the columns of a map that is Sᵀ.
 */
interface Lines {
  /** Writes Sx: the inner product of each line with x. */
  void dotEach(double[] x, double[] out);

  /** Writes Sᵀy: the sum of the lines with weights y. */
  void combine(double[] y, double[] out);

  /** Returns copies of these lines. */
  Column[] along(int[] which);

  /** Returns, for each of these distinct positions, the entry that every line has there. */
  Column[] across(int[] which);

  /** Returns the lower triangle of SᵀS, or else of SSᵀ, if that is quick where S lies. */
  default Optional<double[]> gram(boolean acrossLines) {
    return Optional.empty();
  }
}
