package org.tfocs.internal.workingset;

import java.util.SplittableRandom;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;

/** Finds out from its prox alone whether a function has sparse minimizers. */
final class Sparsity {
  /**
   * Sizes of the probe, one of which is above the function's threshold by less than {@link #SMALL}
   * is under 1.
   */
  private static final double[] SIZES = {1e4, 1e-4, 1e12, 1e-12, 1e20};

  private static final double SMALL = 1e-12;

  private Sparsity() {}

  /**
   * Returns whether the prox keeps zeros, and takes small entries to zero beside large ones, as
   * those of the l1 ball and the sorted l1 norm do.
   */
  static boolean isPromotedBy(ProxKernel h, int size) {
    SplittableRandom random = new SplittableRandom(1);
    double[] pattern = new double[size];
    for (int k = 0; k < 64; k++) {
      pattern[random.nextInt(size)] = (k % 8 == 7 ? 1 : SMALL) * random.nextGaussian();
    }
    double[] image = new double[size];
    for (double scale : SIZES) {
      Vectors.scale(scale, pattern, image);
      h.prox(image, 1, image);
      boolean kept = false;
      boolean dropped = false;
      for (int j = 0; j < size; j++) {
        if (pattern[j] == 0 && image[j] != 0) {
          return false;
        }
        kept |= image[j] != 0;
        dropped |= pattern[j] != 0 && image[j] == 0;
      }
      if (kept && dropped) {
        return true;
      }
    }
    return false;
  }
}
