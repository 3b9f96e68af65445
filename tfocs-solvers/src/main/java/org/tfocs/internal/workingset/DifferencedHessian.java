package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;

/**
 * The diagonal of the Hessian of a loss that is known only by its gradient, and couples its entries
 * weakly or not at all, as Cox's does. All entries move at once, up or down at random, so that
 * their effects on one another cancel. It only shapes a model, whose steps are searched on the loss
 * itself.
 */
final class DifferencedHessian implements DiagonalHessian {
  /** The step, as a share of the entries' root mean square. */
  private static final double STEP = 1e-5;

  /**
   * The most that the entries at rest may change in the gradient, as a share of those that move.
   */
  private static final double WEAK = 0.2;

  private final SmoothKernel loss;
  private final double[] signs;
  private final double[] moved;
  private final double[] before;
  private final double[] after;

  private DifferencedHessian(SmoothKernel loss, int size) {
    this.loss = loss;
    SplittableRandom random = new SplittableRandom(2);
    signs = IntStream.range(0, size).mapToDouble(i -> random.nextBoolean() ? 1 : -1).toArray();
    moved = new double[size];
    before = new double[size];
    after = new double[size];
  }

  /**
   * Returns the estimate, if moving a random half of y changes the gradient mostly in those
   * entries.
   */
  static Optional<DiagonalHessian> ifWeaklyCoupled(SmoothKernel loss, double[] y) {
    DifferencedHessian hessian = new DifferencedHessian(loss, y.length);
    SplittableRandom random = new SplittableRandom(1);
    double step = step(y);
    Arrays.setAll(
        hessian.moved,
        i -> i == 0 || (i > 1 && random.nextBoolean()) ? y[i] + step * hessian.signs[i] : y[i]);
    if (!hessian.takeGradients(y)) {
      return Optional.empty();
    }
    double[] resting = new double[y.length];
    Arrays.setAll(
        resting, i -> hessian.moved[i] == y[i] ? hessian.after[i] - hessian.before[i] : 0);
    return Vectors.norm(resting) <= WEAK * Vectors.distance(hessian.after, hessian.before)
        ? Optional.of(hessian)
        : Optional.empty();
  }

  private static double step(double[] y) {
    double size = Vectors.norm(y) / Math.sqrt(y.length);
    return STEP * (size > 0 ? size : 1);
  }

  private boolean takeGradients(double[] y) {
    return Double.isFinite(loss.valueAndGradient(y, before))
        && Double.isFinite(loss.valueAndGradient(moved, after));
  }

  /** Writes zeros if the step leaves the domain, so that the model falls back on its damping. */
  @Override
  public void secondDerivatives(double[] y, double[] out) {
    double step = step(y);
    Arrays.setAll(moved, i -> y[i] + step * signs[i]);
    boolean inside = takeGradients(y);
    Arrays.setAll(out, i -> inside ? (after[i] - before[i]) / (moved[i] - y[i]) : 0);
  }
}
