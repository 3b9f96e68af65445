package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.Columns;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.matrices.GramSource;

/**
 * A positive semidefinite H that stands for the loss's curvature: a diagonal, a block on each row
 * of scores, or any quadratic's.
 */
final class LossHessian {
  /** The square blocks along the diagonal, one after another, and their order. */
  private final double @Nullable [] blocks;

  private final int width;
  private final @Nullable Quadratic quadratic;

  private LossHessian(double @Nullable [] blocks, int width, @Nullable Quadratic quadratic) {
    this.blocks = blocks;
    this.width = width;
    this.quadratic = quadratic;
  }

  /** Returns the matrix with these blocks of this order along its diagonal, and keeps the array. */
  static LossHessian ofBlocks(double[] blocks, int width) {
    return new LossHessian(blocks, width, null);
  }

  /** Returns diag(weights), and keeps the array. */
  static LossHessian diagonal(double[] weights) {
    return ofBlocks(weights, 1);
  }

  /** Returns a Hessian that is far from every other. */
  static LossHessian none() {
    return new LossHessian(null, 0, null);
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
                return new LossHessian(null, 0, quadratic);
              }
              return diagonal(weights);
            });
  }

  /** Returns the diagonal, or null if H is not diagonal. */
  double @Nullable [] weights() {
    return width == 1 ? blocks : null;
  }

  /** Returns whether H couples no two rows of this many entries. */
  boolean splitsIntoRows(int entries) {
    return width == 1 || width == entries;
  }

  /**
   * Returns the entry that couples scores k and l, for each row of a matrix that it splits into.
   */
  double[] coupling(int k, int l, int entries) {
    double[] all = Objects.requireNonNull(blocks);
    double[] coupling = new double[all.length / width / entries];
    Arrays.setAll(
        coupling,
        i -> width > 1 ? all[(i * width + k) * width + l] : k == l ? all[i * entries + k] : 0);
    return coupling;
  }

  /** Returns the lower triangle of AᵀHA, formed where A lies, if A is dense and H diagonal. */
  Optional<double[]> gramInPlace(Columns a) {
    double[] weights = weights();
    return weights == null
        ? Optional.empty()
        : GramSource.of(a).map(source -> source.gram(weights));
  }

  /** Returns whether {@link #gramInPlace} would give a matrix. */
  boolean canFormInPlace(Columns a) {
    return weights() != null && GramSource.of(a).isPresent();
  }

  /** Returns false if H is seen to be 0 or to have a negative direction. */
  boolean curvesUpward() {
    double[] weights = weights();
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
    if (blocks == null) {
      Objects.requireNonNull(quadratic).hessianTimes(d, out);
      return;
    }
    if (width == 1) {
      Vectors.multiply(blocks, d, out);
      return;
    }
    for (int i = 0; i < d.length; i++) {
      int row = i - i % width;
      out[i] = 0;
      for (int l = 0; l < width; l++) {
        out[i] += blocks[i * width + l] * d[row + l];
      }
    }
  }

  /**
   * Returns Σ abs(wᵢ − vᵢ) / Σ max(abs wᵢ, abs vᵢ) over the blocks' entries: 0 only if they are
   * equal.
   */
  double distanceTo(LossHessian other) {
    if (blocks == null || other.blocks == null || width != other.width) {
      return equals(other) ? 0 : 1;
    }
    if (Arrays.equals(blocks, other.blocks)) {
      return 0;
    }
    double apart = 0;
    double total = 0;
    for (int i = 0; i < blocks.length; i++) {
      apart += Math.abs(blocks[i] - other.blocks[i]);
      total += Math.max(Math.abs(blocks[i]), Math.abs(other.blocks[i]));
    }
    return apart / total;
  }
}
