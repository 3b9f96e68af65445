package org.tfocs.ops.internal.sets;

import java.io.Serializable;
import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.Lapack;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Lengths;
import org.tfocs.ops.internal.prox.MatrixShape;
import org.tfocs.ops.internal.prox.Rounding;

/** Consistent linear equations, rewritten as ⟨normalₖ, x⟩ = levelₖ with orthonormal normals. */
final class Equations implements Serializable {
  private static final long serialVersionUID = 1L;

  final int unknowns;
  final double[][] normals;
  final double[] levels;

  private Equations(int unknowns, int rank) {
    this.unknowns = unknowns;
    this.normals = new double[rank][unknowns];
    this.levels = new double[rank];
  }

  /** Returns ⟨c, x⟩ = d, or no equation if c = 0. */
  static Equations of(Entries c, double d) {
    double norm = Vectors.norm(c.values());
    Equations equations = new Equations(c.count(), norm == 0 ? 0 : 1);
    if (norm > 0) {
      Arrays.setAll(equations.normals[0], i -> c.get(i) / norm);
      equations.levels[0] = d / norm;
    }
    return equations;
  }

  /** Returns Ax = b, by the singular value decomposition. */
  static Equations of(INDArray a, INDArray b) {
    double[] matrix = Nd.readFinite("A", a);
    double[] right = Nd.readFinite("b", b);
    int m = a.rank() == 1 && right.length == 1 ? 1 : MatrixShape.of("A", a.shape()).rows();
    int n = matrix.length / m;
    Require.fit("b", b.shape(), "a column of A", new long[] {m});
    normalizeRows(n, matrix, right);
    int k = Math.min(m, n);
    double[] u = new double[m * k];
    double[] sigma = new double[k];
    double[] vt = new double[k * n];
    if (!new Lapack().svd(m, n, matrix, u, sigma, vt)) {
      throw new IllegalArgumentException("LAPACK could not decompose A");
    }
    double floor = Math.max(m, n) * Rounding.EPSILON * sigma[0];
    Equations equations =
        new Equations(n, (int) Arrays.stream(sigma).filter(s -> s > floor).count());
    double size = Vectors.norm(right);
    double[] column = new double[m];
    for (int j = 0; j < equations.levels.length; j++) {
      for (int i = 0; i < m; i++) {
        column[i] = u[i * k + j];
      }
      double along = Vectors.dot(column, right);
      Vectors.addScaled(right, -along, column, right);
      equations.levels[j] = along / sigma[j];
      System.arraycopy(vt, j * n, equations.normals[j], 0, n);
    }
    if (Vectors.norm(right) > Rounding.SLACK * size) {
      throw empty();
    }
    return equations;
  }

  /** Scales each equation, so that the rank does not depend on its units. */
  private static void normalizeRows(int n, double[] matrix, double[] right) {
    double[] row = new double[n];
    for (int i = 0; i < right.length; i++) {
      System.arraycopy(matrix, i * n, row, 0, n);
      double norm = Lengths.ofFirst(n, row);
      if (norm > 0) {
        for (int j = 0; j < n; j++) {
          matrix[i * n + j] /= norm;
        }
        right[i] /= norm;
      } else if (right[i] != 0) {
        throw empty();
      }
    }
  }

  private static IllegalArgumentException empty() {
    return new IllegalArgumentException("the set is empty: b is not in the range of A");
  }
}
