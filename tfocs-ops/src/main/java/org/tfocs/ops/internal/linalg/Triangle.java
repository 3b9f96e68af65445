package org.tfocs.ops.internal.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.bytedeco.javacpp.DoublePointer;
import org.tfocs.api.Columns;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Vectors;

/** x ↦ (Lᵀx, 0) for a Cholesky factor L, whose products read only its half of the square. */
public final class Triangle implements MapKernel, Columns, Conditioned {
  private static final int INVERSE_STEPS = 8;

  /** After those steps, an estimate this far off takes a start within 1e-14 of orthogonal. */
  private static final double MARGIN = 100;

  private final int order;
  private final DoubleBuffer entries;
  private final DoublePointer pointer;
  private double leastCurvature = Double.NaN;

  private Triangle(int order, double[] square) {
    this.order = order;
    entries =
        ByteBuffer.allocateDirect(Math.multiplyExact(square.length, Double.BYTES))
            .order(ByteOrder.nativeOrder())
            .asDoubleBuffer();
    for (int k = 0; k < order; k++) {
      entries.put(k * order, square, k * order, k + 1);
    }
    pointer = new DoublePointer(entries);
  }

  /**
   * Factors the lower triangle of a row-major square, unless it is not finite or not positive
   * definite.
   */
  public static Optional<Triangle> cholesky(int order, double[] square) {
    if (!Vectors.isFinite(square)) {
      return Optional.empty();
    }
    return Optional.of(new Triangle(order, square))
        .filter(factor -> Lapack.succeeded(Fortran.dpotrf('U', order, factor.pointer)));
  }

  /** Returns an entry of the diagonal. */
  public double pivot(int k) {
    return entries.get(k * order + k);
  }

  /** Sets an entry of the diagonal to 0. */
  public void clearPivot(int k) {
    entries.put(k * order + k, 0);
    leastCurvature = 0;
  }

  /** Replaces b with (LLᵀ)⁻¹b. */
  public void solve(double[] b) {
    Scratch vector = Scratch.input(order);
    vector.buffer().put(0, b, 0, order);
    Blas.trsv(false, order, pointer, order, vector.pointer());
    Blas.trsv(true, order, pointer, order, vector.pointer());
    vector.buffer().get(0, b, 0, order);
  }

  /** Estimates it once, by inverse iteration from a random vector. */
  @Override
  public double leastCurvature() {
    if (Double.isNaN(leastCurvature)) {
      double[] x = new SplittableRandom(1).doubles(order, -1, 1).toArray();
      for (int k = 0; k < INVERSE_STEPS; k++) {
        Vectors.scale(1 / Vectors.norm(x), x, x);
        solve(x);
      }
      double estimate = 1 / Vectors.norm(x) / MARGIN;
      leastCurvature = Double.isFinite(estimate) ? estimate : 0;
    }
    return leastCurvature;
  }

  @Override
  public void forward(double[] x, double[] out) {
    multiply(true, x, out);
    out[order] = 0;
  }

  @Override
  public void adjoint(double[] y, double[] out) {
    multiply(false, y, out);
  }

  private void multiply(boolean transpose, double[] in, double[] out) {
    Scratch vector = Scratch.input(order);
    vector.buffer().put(0, in, 0, order);
    Blas.trmv(transpose, order, pointer, order, vector.pointer());
    vector.buffer().get(0, out, 0, order);
  }

  @Override
  public Optional<Columns> columns() {
    return Optional.of(this);
  }

  @Override
  public Column[] read(int[] which) {
    return Arrays.stream(which).mapToObj(this::column).toArray(Column[]::new);
  }

  private Column column(int k) {
    double[] values = new double[order + 1];
    entries.get(k * order, values, 0, k + 1);
    return Column.dense(values);
  }
}
