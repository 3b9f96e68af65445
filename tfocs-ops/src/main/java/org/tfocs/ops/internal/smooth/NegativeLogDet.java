package org.tfocs.ops.internal.smooth;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.Conjugate;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.HeapProducts;
import org.tfocs.ops.internal.linalg.Lapack;

/**
 * f(X) = −log det S with gradient −S⁻¹, where S = (X + Xᵀ)/2. Taking the symmetric part makes the
 * domain open, as that of a smooth function must be.
 */
public final class NegativeLogDet implements SmoothKernel {
  private static final double ASYMMETRY = 1e-9;

  /** Up to here OpenBLAS takes longer to wake its threads than a loop takes to invert. */
  private static final int SMALL = 96;

  private final int order;
  private final ProxKernel onSymmetric;
  private final double[] factor;
  private final double[] factoredAt;
  private boolean isFactored;
  private double lastValue;
  private @Nullable LastPoint blocks;

  /** Binds the function to matrices of this order, given its prox on the symmetric ones. */
  public NegativeLogDet(int order, ProxKernel onSymmetric) {
    this.order = order;
    this.onSymmetric = onSymmetric;
    this.factor = new double[order * order];
    this.factoredAt = new double[order * order];
  }

  @Override
  public double value(double[] x) {
    // A search along a step is followed by the gradient at its last trial.
    if (!isFactored || !Arrays.equals(x, factoredAt)) {
      takeSymmetricPart(x);
      lastValue = ofSymmetricPart();
      Vectors.copy(x, factoredAt);
      isFactored = true;
    }
    return lastValue;
  }

  private void takeSymmetricPart(double[] x) {
    isFactored = false;
    HeapProducts.symmetricPart(order, x, factor);
  }

  private double ofSymmetricPart() {
    if (Double.isNaN(Vectors.maxAbs(factor))) {
      return Double.NaN;
    }
    if (!Lapack.cholesky(order, factor)) {
      return Double.POSITIVE_INFINITY;
    }
    double sum = 0;
    for (int i = 0; i < order; i++) {
      sum -= 2 * Math.log(factor[i * order + i]);
    }
    return sum;
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    double value = differentiate(x, gradient);
    if (blocks != null && Double.isFinite(value)) {
      blocks.remember(x, gradient);
    }
    return value;
  }

  private double differentiate(double[] x, double[] gradient) {
    double value = value(x);
    if (!Double.isFinite(value)) {
      return value;
    }
    if (order <= SMALL) {
      negatedInverse(gradient);
      return value;
    }
    isFactored = false;
    if (!Lapack.choleskyInverse(order, factor)) {
      return Double.POSITIVE_INFINITY;
    }
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        gradient[i * order + j] = -factor[Math.max(i, j) * order + Math.min(i, j)];
      }
    }
    return value;
  }

  /** Solves XL = −L⁻ᵀ for the symmetric X, from its last column to its first. */
  private void negatedInverse(double[] x) {
    for (int j = order - 1; j >= 0; j--) {
      double pivot = factor[j * order + j];
      for (int i = order - 1; i >= j; i--) {
        double sum = i == j ? -1 / pivot : 0;
        for (int k = j + 1; k < order; k++) {
          sum -= x[i * order + k] * factor[k * order + j];
        }
        x[i * order + j] = sum / pivot;
        x[j * order + i] = sum / pivot;
      }
    }
  }

  @Override
  public Optional<HessianBlocks> hessianBlocks() {
    return Optional.of(
        (x, entries) -> {
          blocks = blocks == null ? new LastPoint() : blocks;
          return blocks.at(x, entries);
        });
  }

  /**
   * Keeps the last point and its inverse, since the Hessian is commonly wanted where the gradient
   * was.
   */
  private final class LastPoint {
    private final double[] last = Vectors.filled(order * order, Double.NaN);
    private final double[] lastGradient = new double[order * order];
    private final double[][] point = new double[order][order];
    private final double[][] inverse = new double[order][order];
    private final double[][] scratch = new double[order][order];

    void remember(double[] x, double[] gradient) {
      Vectors.copy(x, last);
      Vectors.copy(gradient, lastGradient);
    }

    LogDetBlock at(double[] x, int[] entries) {
      if (!Arrays.equals(x, last)) {
        valueAndGradient(x, lastGradient);
      }
      takeSymmetricPart(x);
      for (int i = 0; i < order; i++) {
        System.arraycopy(factor, i * order, point[i], 0, order);
        System.arraycopy(lastGradient, i * order, inverse[i], 0, order);
        Vectors.scale(-1, inverse[i], inverse[i]);
      }
      return new LogDetBlock(point, inverse, scratch, entries);
    }
  }

  /** f*(Y) = f(−Y) − n, on the symmetric matrices. */
  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(
        y -> {
          takeSymmetricPart(y);
          if (Vectors.distance(y, factor) > ASYMMETRY * Vectors.norm(y)) {
            return Double.POSITIVE_INFINITY;
          }
          Vectors.scale(-1, factor, factor);
          return ofSymmetricPart() - order;
        });
  }

  /** f is blind to the antisymmetric part, so the prox keeps it. */
  @Override
  public Optional<ProxKernel> asProx() {
    return Optional.of(
        SmoothProx.of(
            this,
            (v, step, out) -> {
              takeSymmetricPart(v);
              Vectors.addScaled(v, -1, factor, out);
              onSymmetric.prox(factor, step, factor);
              Vectors.addScaled(out, 1, factor, out);
            }));
  }
}
