package org.tfocs.internal.problem;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Checkpoint;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.HeapProducts;
import org.tfocs.ops.internal.linalg.Lapack;

/** The Hessian H of f at a point: from its capabilities, or else by differences of its gradient. */
public final class SmoothHessian {
  /** Each pass of {@link #root} resolves curvatures down to this share of the largest. */
  private static final double RESOLVED = 1e-6;

  private static final int MOST_PASSES = 4;

  /**
   * A difference is taken over a step that changes f, to second order, by between these shares of
   * its terms.
   */
  private static final double LEAST_CHANGE = 1e-15;

  private static final double MOST_CHANGE = 1e-7;

  private final SmoothKernel f;
  private final double[] at;
  private final double[] gradient;
  private final double terms;
  private final @Nullable Quadratic quadratic;
  private final double @Nullable [] diagonal;
  private final @Nullable HessianBlocks blocks;
  private HessianBlocks.@Nullable Block whole;

  /** Takes f with its value and gradient at a point, and keeps the arrays. */
  public SmoothHessian(SmoothKernel f, double[] at, double value, double[] gradient) {
    this.f = f;
    this.at = at;
    this.gradient = gradient;
    this.terms =
        Math.abs(value) + Vectors.norm(Vectors.multiply(at, gradient, new double[at.length]));
    this.quadratic = f.quadratic().orElse(null);
    OptionalDouble multiple =
        quadratic == null ? OptionalDouble.empty() : quadratic.identityMultiple();
    Optional<DiagonalHessian> entrywise = f.diagonalHessian();
    double[] second =
        multiple.isPresent() || entrywise.isPresent()
            ? Vectors.filled(at.length, multiple.orElse(0))
            : null;
    if (second != null && multiple.isEmpty()) {
      entrywise.orElseThrow().secondDerivatives(at, second);
    }
    this.diagonal = second;
    this.blocks = f.hessianBlocks().orElse(null);
  }

  /** Returns whether f's Hessian is known to be diagonal. */
  public static boolean isDiagonal(SmoothKernel f) {
    return f.diagonalHessian().isPresent()
        || f.quadratic().filter(h -> h.identityMultiple().isPresent()).isPresent();
  }

  /** Returns the positive part of H, if H is diagonal. */
  public Optional<BlockHessian> diagonal() {
    return Optional.ofNullable(diagonal)
        .map(
            second ->
                new BlockHessian(
                    Arrays.stream(second)
                        .map(h -> h > 0 && h < Double.POSITIVE_INFINITY ? h : 0)
                        .toArray()));
  }

  /** Writes Hd; {@code out} is not d. */
  public void times(double[] d, double[] out) {
    if (diagonal != null) {
      Vectors.multiply(diagonal, d, out);
    } else if (quadratic != null) {
      quadratic.hessianTimes(d, out);
    } else if (blocks != null) {
      if (whole == null) {
        whole = blocks.at(at, IntStream.range(0, at.length).toArray());
      }
      whole.times(d, out);
    } else {
      difference(d, out);
    }
  }

  /** Writes AᵀHAd. */
  public void congruence(BoundMap a, double[] d, double[] out) {
    double[] image = new double[at.length];
    double[] curved = new double[at.length];
    a.forward(d, image);
    times(image, curved);
    a.adjoint(curved, out);
  }

  /**
   * Starts from a millionth of the point's size along d, and rescales the step until the change
   * neither drowns in rounding nor leaves the neighbourhood.
   */
  private void difference(double[] d, double[] out) {
    double norm = Vectors.norm(d);
    double size = 0;
    for (int i = 0; i < d.length && norm > 0; i++) {
      size += Math.abs(at[i] * (d[i] / norm));
    }
    double step = 1e-6 * (size > 0 ? size : 1) / norm;
    double shortest = 1e-9 * size / norm;
    double[] moved = new double[d.length];
    double[] there = new double[d.length];
    Arrays.fill(out, 0);
    int direction = 0;
    for (int trial = 0; trial < 8 && norm > 0; trial++) {
      Vectors.addScaled(at, step, d, moved);
      boolean inside = Double.isFinite(f.valueAndGradient(moved, there)) && Vectors.isFinite(there);
      if (inside) {
        Vectors.combine(1 / step, there, -1 / step, gradient, out);
      }
      double change = Math.abs(Vectors.dot(out, d)) * step * step;
      int wanted =
          !inside || (change > MOST_CHANGE * terms && step > 1e3 * shortest)
              ? -1
              : change < LEAST_CHANGE * terms ? 1 : 0;
      if (wanted == 0
          || (wanted == -direction && (inside || direction > 0))
          || (wanted > 0 && trial == 4)) {
        return;
      }
      direction = wanted;
      step *= wanted > 0 ? 1e3 : 1e-3;
    }
  }

  /**
   * Returns the columns of a C with CᵀC = AᵀHA, given those of A. Negative curvature counts as
   * none. Forming AᵀHA once would lose the directions in which it is under its own rounding, so it
   * is measured again in the basis of its scaled eigenvectors.
   */
  public double[][] root(double[][] columns) {
    Optional<BlockHessian> entrywise = diagonal();
    if (entrywise.isPresent()) {
      return entrywise.get().root(columns);
    }
    int n = columns.length;
    int m = at.length;
    // A = basisᵀ·root throughout, with the vectors of the basis and the rows of the root as rows.
    double[] basis = new double[n * m];
    double[] curved = new double[n * m];
    double[] root = new double[n * n];
    double[] product = new double[m];
    for (int j = 0; j < n; j++) {
      Checkpoint.pass();
      times(columns[j], product);
      double scale = Math.sqrt(Math.abs(Vectors.dot(columns[j], product)));
      root[j * n + j] = scale;
      for (int i = 0; i < m && scale > 0; i++) {
        basis[j * m + i] = columns[j][i] / scale;
        curved[j * m + i] = product[i] / scale;
      }
    }
    double[] gram = new double[n * n];
    double[] values = new double[n];
    int[] measured = IntStream.range(0, n).toArray();
    for (int pass = 1; measured.length > 0; pass++) {
      HeapProducts.multiply(false, true, n, n, m, basis, curved, gram);
      symmetrize(n, gram, measured.length);
      if (!new Lapack().eigen(n, gram, values, true)) {
        return new double[n][0];
      }
      HeapProducts.multiply(false, false, n, n, n, gram, root, root);
      HeapProducts.multiply(false, false, n, m, n, gram, basis, basis);
      HeapProducts.multiply(false, false, n, m, n, gram, curved, curved);
      boolean last = pass == MOST_PASSES || values[0] < -RESOLVED;
      measured = IntStream.range(0, n).filter(k -> !last && values[k] < RESOLVED).toArray();
      for (int k = 0; k < n; k++) {
        double scale = Math.sqrt(Math.max(values[k], last ? 0 : RESOLVED));
        for (int j = 0; j < n; j++) {
          root[k * n + j] *= scale;
        }
        for (int i = 0; i < m && !last; i++) {
          basis[k * m + i] /= scale;
          curved[k * m + i] /= scale;
        }
      }
      for (int k : measured) {
        Checkpoint.pass();
        times(Arrays.copyOfRange(basis, k * m, (k + 1) * m), product);
        System.arraycopy(product, 0, curved, k * m, m);
      }
    }
    double[][] result = new double[n][n];
    for (int k = 0; k < n * n; k++) {
      result[k % n][k / n] = root[k];
    }
    return result;
  }

  /**
   * Averages the two triangles, but trusts the products that were just measured, which are the
   * first, over the older ones.
   */
  private static void symmetrize(int n, double[] gram, int fresh) {
    for (int i = fresh; i < n; i++) {
      for (int j = 0; j < fresh; j++) {
        gram[j * n + i] = gram[i * n + j];
      }
    }
    HeapProducts.symmetricPart(n, gram, gram);
  }
}
