package org.tfocs.internal.workingset;

import java.util.Optional;
import java.util.function.BiConsumer;
import org.tfocs.api.SmoothKernel;

/**
 * The second derivatives of a loss that is a sum over rows of so many consecutive entries.
 *
 * @param blocks writes each row's square block of the Hessian, one after another
 */
record LossCurvature(int width, BiConsumer<double[], double[]> blocks) {

  /**
   * Returns the loss's own second derivatives, or else differences on rows of this width if it
   * hardly couples those near y.
   */
  static Optional<LossCurvature> of(SmoothKernel loss, double[] y, int width) {
    return loss.diagonalHessian()
        .map(diagonal -> new LossCurvature(1, diagonal::secondDerivatives))
        .or(() -> DifferencedHessian.ifWeaklyCoupled(loss, y, width));
  }

  /** Returns the blocks at a point. */
  double[] at(double[] y) {
    double[] out = new double[y.length * width];
    blocks.accept(y, out);
    return out;
  }
}
