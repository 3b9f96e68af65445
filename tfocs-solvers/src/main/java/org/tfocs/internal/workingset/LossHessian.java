package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.Columns;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothKernel;
import org.tfocs.ops.internal.matrices.GramSource;

/**
 * A positive semidefinite H that stands for the loss's curvature: a diagonal, or any quadratic's.
 */
final class LossHessian {
  private final double @Nullable [] weights;
  private final @Nullable Quadratic quadratic;

  private LossHessian(double @Nullable [] weights, @Nullable Quadratic quadratic) {
    this.weights = weights;
    this.quadratic = quadratic;
  }

  /** Returns diag(weights), and keeps the array. */
  static LossHessian diagonal(double[] weights) {
    return new LossHessian(weights, null);
  }

  /** Returns a Hessian that is far from every other. */
  static LossHessian none() {
    return new LossHessian(null, null);
  }

  /** Returns the Hessian of a loss on this many entries, if it is constant. */
  static Optional<LossHessian> ofQuadratic(SmoothKernel loss, int size) {
    return loss.quadratic()
        .map(
            quadratic -> {
              double[] weights = new double[size];
              OptionalDouble multiple = quadratic.identityMultiple();
              if (multiple.isPresent()) {
                Arrays.fill(weights, multiple.getAsDouble());
              } else if (loss.diagonalHessian().isPresent()) {
                loss.diagonalHessian().get().secondDerivatives(new double[size], weights);
              } else {
                return new LossHessian(null, quadratic);
              }
              return diagonal(weights);
            });
  }

  /** Returns the diagonal, or null if H is not diagonal. */
  double @Nullable [] weights() {
    return weights;
  }

  /** Returns the lower triangle of AᵀHA, formed where A lies, if A is dense and H diagonal. */
  Optional<double[]> gramInPlace(Columns a) {
    return weights == null
        ? Optional.empty()
        : GramSource.of(a).map(source -> source.gram(Objects.requireNonNull(weights)));
  }

  /** Returns whether {@link #gramInPlace} would give a matrix. */
  boolean canFormInPlace(Columns a) {
    return weights != null && GramSource.of(a).isPresent();
  }

  /** Returns false if H is seen to be 0 or to have a negative direction. */
  boolean curvesUpward() {
    if (weights == null) {
      return true;
    }
    double sum = 0;
    for (double weight : weights) {
      sum += weight >= 0 ? weight : Double.NaN;
    }
    return sum > 0 && Double.isFinite(sum);
  }

  /** Writes Hd. */
  void times(double[] d, double[] out) {
    if (weights == null) {
      Objects.requireNonNull(quadratic).hessianTimes(d, out);
      return;
    }
    for (int i = 0; i < d.length; i++) {
      out[i] = weights[i] * d[i];
    }
  }

  /** Returns Σ abs(wᵢ − vᵢ) / Σ max(wᵢ, vᵢ) for two diagonals: 0 only if they are equal. */
  double distanceTo(LossHessian other) {
    if (weights == null || other.weights == null) {
      return equals(other) ? 0 : 1;
    }
    if (Arrays.equals(weights, other.weights)) {
      return 0;
    }
    double apart = 0;
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      apart += Math.abs(weights[i] - other.weights[i]);
      total += Math.max(weights[i], other.weights[i]);
    }
    return apart / total;
  }
}
