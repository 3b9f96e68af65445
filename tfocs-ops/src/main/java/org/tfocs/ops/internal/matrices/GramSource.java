package org.tfocs.ops.internal.matrices;

import java.util.Optional;
import org.tfocs.api.Columns;
import org.tfocs.ops.internal.linalg.FloatVectors;

/** The capability of a dense matrix: its products with matrices, by BLAS, where it lies. */
public interface GramSource {
  /** Returns the capability, if these columns are a dense matrix's, perhaps centred and scaled. */
  static Optional<GramSource> of(Columns columns) {
    return DenseView.of(columns).map(view -> view);
  }

  /**
   * Returns the lower triangle of Aᵀdiag(weights)A as a row-major square, for weights of 0 or more.
   */
  double[] gram(double[] weights);

  /** Writes these columns, with a factor on each row, into these vectors in single precision. */
  void round(int[] which, double[] rowFactors, FloatVectors store, int[] vectors);

  /** Returns Ax for each x. */
  double[][] forward(double[][] xs);

  /** Returns Aᵀy for each y. */
  double[][] adjoint(double[][] ys);
}
