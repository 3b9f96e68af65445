package org.tfocs.internal.workingset;

import java.util.function.BiConsumer;
import org.tfocs.api.DiagonalHessian;

/**
 * The second derivatives of a loss that is a sum over rows of so many consecutive entries.
 *
 * @param blocks writes each row's square block of the Hessian, one after another
 */
record LossCurvature(int width, BiConsumer<double[], double[]> blocks) {
  static LossCurvature of(DiagonalHessian diagonal) {
    return new LossCurvature(1, diagonal::secondDerivatives);
  }

  /** Returns the blocks at a point. */
  double[] at(double[] y) {
    double[] out = new double[y.length * width];
    blocks.accept(y, out);
    return out;
  }
}
