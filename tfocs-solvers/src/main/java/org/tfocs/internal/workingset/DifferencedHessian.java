package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;

/**
 * The Hessian on each row of a loss that is known only by its gradient, and couples its rows weakly
 * or not at all. A row is one entry of Cox's loss, or an observation's scores in the multinomial
 * one. All rows move at once, up or down at random, so that their effects on one another cancel. It
 * only shapes a model, whose steps are searched on the loss itself.
 */
final class DifferencedHessian {
  /** The step, as a share of the entries' root mean square. */
  private static final double STEP = 1e-5;

  /**
   * The most that the entries at rest may change in the gradient, as a share of those that move.
   */
  private static final double WEAK = 0.2;

  private final SmoothKernel loss;
  private final int width;
  private final double[] signs;
  private final double[] moved;
  private final double[] before;
  private final double[] after;

  private DifferencedHessian(SmoothKernel loss, int size, int width) {
    this.loss = loss;
    this.width = width;
    SplittableRandom random = new SplittableRandom(2);
    signs = IntStream.range(0, size).mapToDouble(i -> random.nextBoolean() ? 1 : -1).toArray();
    moved = new double[size];
    before = new double[size];
    after = new double[size];
  }

  /**
   * Returns the estimate, if moving a random half of the rows changes the gradient mostly in those.
   */
  static Optional<LossCurvature> ifWeaklyCoupled(SmoothKernel loss, double[] y, int width) {
    DifferencedHessian hessian = new DifferencedHessian(loss, y.length, width);
    SplittableRandom random = new SplittableRandom(1);
    double step = step(y);
    boolean moves = true;
    for (int i = 0; i < y.length; i++) {
      if (i % width == 0) {
        moves = i == 0 || (i > width && random.nextBoolean());
      }
      hessian.moved[i] = moves ? y[i] + step * hessian.signs[i] : y[i];
    }
    if (!hessian.takeGradient(y, hessian.before)
        || !hessian.takeGradient(hessian.moved, hessian.after)) {
      return Optional.empty();
    }
    double[] resting = new double[y.length];
    Arrays.setAll(
        resting, i -> hessian.moved[i] == y[i] ? hessian.after[i] - hessian.before[i] : 0);
    return Vectors.norm(resting) <= WEAK * Vectors.distance(hessian.after, hessian.before)
        ? Optional.of(new LossCurvature(width, hessian::blocks))
        : Optional.empty();
  }

  private static double step(double[] y) {
    double size = Vectors.norm(y) / Math.sqrt(y.length);
    return STEP * (size > 0 ? size : 1);
  }

  private boolean takeGradient(double[] y, double[] out) {
    return Double.isFinite(loss.valueAndGradient(y, out));
  }

  /** Leaves zeros if a step leaves the domain, so that the model falls back on its damping. */
  private void blocks(double[] y, double[] out) {
    double step = step(y);
    boolean inside = takeGradient(y, before);
    for (int k = 0; k < width && inside; k++) {
      Vectors.copy(y, moved);
      for (int i = k; i < y.length; i += width) {
        moved[i] += step * signs[i];
      }
      inside = takeGradient(moved, after);
      for (int row = 0; row < y.length; row += width) {
        for (int l = 0; l < width; l++) {
          // Each of two mirrored entries gives half of both.
          double half = (after[row + l] - before[row + l]) / (moved[row + k] - y[row + k]) / 2;
          out[(row + k) * width + l] += half;
          out[(row + l) * width + k] += half;
        }
      }
    }
    // A flat direction, as along a multinomial's common shift, must not curve down by the
    // differences' error.
    for (int i = 0; i < y.length && width > 1; i++) {
      out[i * width + i % width] *= 1 + STEP;
    }
    if (!inside) {
      Arrays.fill(out, 0);
    }
  }
}
