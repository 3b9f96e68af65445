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

  /** The least curvature that a step meets along an eigenvalue of 0. */
  private final double leastDamping;

  /** Decomposes a symmetric matrix, which may be negative by a tolerance relative to its norm. */
  static Eigenbasis of(String name, int n, double[] matrix, double tolerance) {
    return new Eigenbasis(name, n, matrix, tolerance, 0);
  }

  /**
   * Decomposes the Gram matrix of least squares, whose slope along its null space is only rounding,
   * which a huge step must not magnify.
   */
  static Eigenbasis ofGram(int n, double[] gram) {
    return new Eigenbasis("the map", n, gram, Rounding.SLACK, Math.sqrt(Rounding.EPSILON));
  }

  private Eigenbasis(String name, int n, double[] matrix, double tolerance, double damping) {
    values = new double[n];
    if (!new Lapack().eigen(n, matrix, values, true)) {
      throw new IllegalArgumentException(name + " is too large to square, or is not finite");
    }
    double norm = Vectors.maxAbs(values);
    if (values[0] < -tolerance * norm) {
      throw new IllegalArgumentException(
          name + " must be positive semidefinite, but has the eigenvalue " + values[0]);
    }
    leastDamping = damping * norm;
    double noise = (2 + Math.sqrt(n)) * Rounding.EPSILON * norm;
    Arrays.setAll(values, j -> values[j] <= noise ? 0 : values[j]);
    vectors = new double[n][];
    Arrays.setAll(vectors, j -> Arrays.copyOfRange(matrix, j * n, (j + 1) * n));
  }

  /** Returns each ⟨uⱼ, x⟩, as 0 where x is in the range but for rounding. */
  double[] coordinates(double[] x) {
    double noise = 1e3 * Rounding.EPSILON * Vectors.norm(x);
    double[] coordinates = new double[values.length];
    for (int j = 0; j < values.length; j++) {
      double coordinate = Vectors.dot(vectors[j], x);
      coordinates[j] = values[j] == 0 && Math.abs(coordinate) <= noise ? 0 : coordinate;
    }
    return coordinates;
  }

  /** Returns 1 / step + λⱼ. */
  double damping(int j, double step) {
    return values[j] == 0 ? Math.max(1 / step, leastDamping) : 1 / step + values[j];
  }

  /** Returns a solver for one thread. */
  Resolvent resolvent() {
    double[] sum = new double[values.length];
    return (r, step, negligible) -> {
      Arrays.fill(sum, 0);
      for (int j = 0; j < sum.length; j++) {
        double coordinate = Vectors.dot(vectors[j], r) / damping(j, step);
        Vectors.addScaled(sum, coordinate, vectors[j], sum);
      }
      Vectors.copy(sum, r);
    };
  }
}
