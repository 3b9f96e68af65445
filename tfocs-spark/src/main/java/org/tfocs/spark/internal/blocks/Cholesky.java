package org.tfocs.spark.internal.blocks;

import java.io.Serializable;
import java.util.Optional;
import org.tfocs.ops.internal.linalg.Lapack;

/** The L of LLᵀ as a packed triangle, which Spark can cache and which is solved with in place. */
public final class Cholesky implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int order;
  private final double[] packed;

  private Cholesky(int order, double[] lower) {
    this.order = order;
    this.packed = new double[GramSum.triangle(order)];
    for (int p = 0; p < order; p++) {
      System.arraycopy(lower, p * order, packed, GramSum.triangle(p), p + 1);
    }
  }

  /** Factors a packed triangle plus diag(ridge), if that is finite and positive definite. */
  public static Optional<Cholesky> of(double[] symmetric, double[] ridge) {
    int order = ridge.length;
    double[] lower = GramSum.unpack(order, symmetric);
    for (int p = 0; p < order; p++) {
      lower[p * order + p] += ridge[p];
    }
    return Lapack.cholesky(order, lower)
        ? Optional.of(new Cholesky(order, lower))
        : Optional.empty();
  }

  /** Replaces b with L⁻¹b. */
  public void solveLower(double[] b) {
    for (int p = 0; p < order; p++) {
      int row = GramSum.triangle(p);
      double sum = b[p];
      for (int q = 0; q < p; q++) {
        sum -= packed[row + q] * b[q];
      }
      b[p] = sum / packed[row + p];
    }
  }

  /** Replaces b with (LLᵀ)⁻¹b. */
  public void solve(double[] b) {
    solveLower(b);
    for (int p = order - 1; p >= 0; p--) {
      int row = GramSum.triangle(p);
      double solved = b[p] / packed[row + p];
      b[p] = solved;
      for (int q = 0; q < p; q++) {
        b[q] -= packed[row + q] * solved;
      }
    }
  }

  /** Returns Lᵀ as a row-major square. */
  public double[] transposed() {
    double[] upper = new double[order * order];
    for (int p = 0, at = 0; p < order; p++) {
      for (int q = 0; q <= p; q++) {
        upper[q * order + p] = packed[at++];
      }
    }
    return upper;
  }
}
