package org.tfocs.ops.internal.quadratics;

import java.io.Serializable;
import java.util.Arrays;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.Lapack;
import org.tfocs.ops.internal.prox.Rounding;

/**
 * A positive semidefinite matrix as Σ λⱼuⱼuⱼᵀ. Unlike a Cholesky factor it serves every step.
 * Eigenvalues within rounding of 0 are 0.
 */
final class Eigenbasis implements Serializable {
  private static final long serialVersionUID = 1L;

  final double[] values;
  final double[][] vectors;

  /** Decomposes a symmetric matrix, which may be negative by a tolerance relative to its norm. */
  Eigenbasis(String name, int n, double[] matrix, double tolerance) {
    values = new double[n];
    if (!new Lapack().eigen(n, matrix, values, true)) {
      throw new IllegalArgumentException(name + " is too large to square, or is not finite");
    }
    double norm = Vectors.maxAbs(values);
    if (values[0] < -tolerance * norm) {
      throw new IllegalArgumentException(
          name + " must be positive semidefinite, but has the eigenvalue " + values[0]);
    }
    double noise = (2 + Math.sqrt(n)) * Rounding.EPSILON * norm;
    Arrays.setAll(values, j -> values[j] <= noise ? 0 : values[j]);
    vectors = new double[n][];
    Arrays.setAll(vectors, j -> Arrays.copyOfRange(matrix, j * n, (j + 1) * n));
  }

  /** Returns each ⟨uⱼ, x⟩. */
  double[] coordinates(double[] x) {
    return Arrays.stream(vectors).mapToDouble(vector -> Vectors.dot(vector, x)).toArray();
  }

  /** Returns a solver for one thread. */
  Resolvent resolvent() {
    double[] sum = new double[values.length];
    return (r, step, negligible) -> {
      Arrays.fill(sum, 0);
      for (int j = 0; j < sum.length; j++) {
        double coordinate = Vectors.dot(vectors[j], r) / (1 / step + values[j]);
        Vectors.addScaled(sum, coordinate, vectors[j], sum);
      }
      Vectors.copy(sum, r);
    };
  }
}
