package org.tfocs.internal.workingset;

import java.util.Arrays;
import org.tfocs.api.internal.Vectors;

/** The model with G written out: a slope is free, and a move costs a row of G. */
final class GramModel implements QuadraticModel {
  private final double[] derivatives;
  private double[][] matrix;
  private boolean shared = true;

  /** Borrows the leading part of a symmetric matrix, which it never changes. */
  GramModel(double[][] matrix, int size) {
    this.matrix = matrix;
    derivatives = new double[size];
  }

  /** Returns a row of G, which may have more entries than G has columns. */
  double[] row(int position) {
    return matrix[position];
  }

  @Override
  public void restart(double[] gradient) {
    Vectors.copy(gradient, derivatives);
  }

  @Override
  public double partialDerivative(int position) {
    return derivatives[position];
  }

  @Override
  public void move(int position, double change) {
    Loops.addScaled(change, matrix[position], derivatives, 0, derivatives.length);
  }

  /** Adds s·v to d, given Gv. */
  void moveAlong(double s, double[] product) {
    Loops.addScaled(s, product, derivatives, 0, derivatives.length);
  }

  @Override
  public double[][] block(int from, int to) {
    double[][] block = new double[to - from][];
    Arrays.setAll(block, k -> Arrays.copyOfRange(matrix[from + k], from, to));
    return block;
  }

  @Override
  public double diagonal(int position) {
    return matrix[position][position];
  }

  @Override
  public double sweepCost(int visits, int moves) {
    return FlopBudget.CALL * (visits + moves) + FlopBudget.STREAMED * moves * derivatives.length;
  }

  /**
   * Learns that the step s changed the gradient by y, by the self-scaling BFGS formula G ← τ(G −
   * GssᵀG / sᵀGs) + yyᵀ / sᵀy with τ = min(1, sᵀy / sᵀGs). Returns false if either curvature is
   * lost in rounding.
   */
  boolean learn(double[] s, double[] y) {
    int size = derivatives.length;
    double[] product = new double[size];
    for (int k = 0; k < size; k++) {
      if (s[k] != 0) {
        Loops.addScaled(s[k], matrix[k], product, 0, size);
      }
    }
    double expected = Vectors.dot(s, product);
    double seen = Vectors.dot(s, y);
    if (!(seen > 1e-3 * expected && seen < 1e3 * expected)) {
      return false;
    }
    double scale = Math.min(1, seen / expected);
    double[][] next = shared ? new double[size][size] : matrix;
    for (int k = 0; k < size; k++) {
      update(matrix[k], scale, product, -scale * product[k] / expected, y, y[k] / seen, next[k]);
    }
    matrix = next;
    shared = false;
    return true;
  }

  private static void update(
      double[] row, double r, double[] a, double s, double[] b, double t, double[] out) {
    for (int l = 0; l < out.length; l++) {
      out[l] = r * row[l] + s * a[l] + t * b[l];
    }
  }
}
