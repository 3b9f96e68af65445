package org.tfocs.ops.internal.spectral;

import org.tfocs.ops.internal.linalg.HeapProducts;
import org.tfocs.ops.internal.linalg.Lapack;
import org.tfocs.ops.internal.linalg.Tridiagonal;
import org.tfocs.ops.internal.prox.Rounding;

/**
 * The largest singular values of a wide matrix A with their vectors, and bounds on all the others.
 *
 * <p>The eigenvalues of AAᵀ give the bounds, and its eigenvectors a start. Squaring loses digits,
 * so subspace iteration on A itself follows, until Aw − σu is down to rounding.
 */
final class LeadingTriplets {
  private static final int SWEEPS = 6;

  /** A smaller ‖A‖² may have lost terms to underflow. */
  private static final double LEAST_SQUARE = 1e-250;

  private final int rows;
  private final int columns;
  private final Lapack lapack = new Lapack();
  private final Tridiagonal solver;
  private final double[] gram;
  private final double[] values;
  private double[] basis = new double[0];
  private double[] projected = new double[0];
  private double[] rotation = new double[0];

  LeadingTriplets(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    this.solver = new Tridiagonal(rows);
    this.gram = new double[rows * rows];
    this.values = new double[rows];
  }

  /** Writes an upper bound for each singular value, decreasing, and returns whether it could. */
  boolean upperBounds(double[] a, double[] bounds) {
    HeapProducts.gram(false, rows, columns, a, gram);
    if (!solver.eigenvalues(gram, values) || values[rows - 1] < LEAST_SQUARE) {
      return false;
    }
    double margin = (rows + columns) * Rounding.EPSILON * values[rows - 1];
    for (int i = 0; i < rows; i++) {
      bounds[i] = Math.sqrt(Math.max(values[rows - 1 - i], 0) + margin);
    }
    return true;
  }

  /**
   * After {@link #upperBounds}, writes the first singular values, with their vectors as rows, and
   * returns whether they are exact to rounding.
   */
  boolean find(double[] a, int count, double[] left, double[] sigma, double[] right) {
    if (basis.length < count * rows) {
      basis = new double[count * rows];
      projected = new double[count * columns];
      rotation = new double[count * count];
    }
    if (!solver.eigenvectors(rows - count, count, basis)) {
      return false;
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      HeapProducts.multiply(false, false, count, columns, rows, basis, a, projected);
      if (!lapack.svd(count, columns, projected, rotation, sigma, right)) {
        return false;
      }
      HeapProducts.multiply(true, false, count, rows, count, rotation, basis, left);
      HeapProducts.multiply(false, true, count, rows, columns, right, a, projected);
      if (residual(count, left, sigma) <= 32 * Math.sqrt(count) * Rounding.EPSILON * sigma[0]) {
        return true;
      }
      if (!lapack.svd(count, rows, projected, rotation, values, basis)) {
        return false;
      }
    }
    return false;
  }

  private double residual(int count, double[] left, double[] sigma) {
    double square = 0;
    for (int at = 0; at < count * rows; at++) {
      double miss = projected[at] - sigma[at / rows] * left[at];
      square += miss * miss;
    }
    return Math.sqrt(square);
  }
}
