package org.tfocs.internal.workingset;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.Composite;

/** Finds out from its prox alone whether a function has sparse minimizers. */
final class Sparsity {
  /**
   * The probe's large entries, in lengths of the problem. A user's prox need not cope with vast
   * ones.
   */
  private static final double LARGE = 10;

  /** Its small entries, as a share of those. */
  private static final double SMALL = 1e-9;

  private Sparsity() {}

  /**
   * Returns whether the prox keeps zeros, and takes small entries to zero beside large ones, as
   * those of the l1 ball and the sorted l1 norm do.
   *
   * @param length about how far x has to travel
   * @param slope about the largest entry of a gradient
   */
  static boolean isPromotedBy(ProxKernel h, int size, double length, double slope) {
    double step = length / slope;
    if (!(step > 0 && Double.isFinite(step))) {
      return false;
    }
    SplittableRandom random = new SplittableRandom(1);
    double[] probe = new double[size];
    for (int k = 0; k < 64; k++) {
      probe[random.nextInt(size)] =
          (k % 8 == 7 ? 1 : SMALL) * LARGE * length * random.nextGaussian();
    }
    double[] image = new double[size];
    h.prox(probe, step, image);
    return IntStream.range(0, size).allMatch(j -> probe[j] != 0 || image[j] == 0)
        && IntStream.range(0, size).anyMatch(j -> probe[j] != 0 && image[j] == 0)
        && Vectors.maxAbs(image) > 0;
  }

  /**
   * The same for the h of a problem without terms, whose length is that in which f's slope would
   * use up its value.
   */
  static boolean isPromotedIn(Composite problem) {
    double slope = Vectors.maxAbs(problem.gradient(new double[problem.size()]));
    double value = Math.abs(problem.f().value(problem.a().offset()));
    return isPromotedBy(problem.h(), problem.size(), value / slope, slope);
  }
}
