package org.tfocs.ops.internal.maps;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;

/**
 * ‖A‖ by Golub–Kahan bidiagonalisation. The norm of the bidiagonal matrix climbs to that of A, and
 * stays there when the vectors lose their orthogonality, so none is kept.
 */
public final class LargestSingularValue {
  private static final int PRODUCT_LIMIT = 2000;
  private static final int CHECK_EVERY = 16;
  private static final double TOLERANCE = 1e-13;

  private LargestSingularValue() {}

  /** Returns the norm of the map's linear part, or NaN if a product is not finite. */
  public static double of(AffineMap map) {
    MapKernel kernel = map.kernel();
    return kernel
        .norm()
        .orElseGet(
            () -> iterate(kernel, Shapes.size(map.inputShape()), Shapes.size(map.outputShape())));
  }

  private static double iterate(MapKernel kernel, int columns, int rows) {
    double[][] vectors = {
      new SplittableRandom(1).doubles(columns, -1, 1).toArray(), new double[rows]
    };
    double[][] images = {new double[columns], new double[rows]};
    Vectors.scale(1 / Vectors.norm(vectors[0]), vectors[0], vectors[0]);
    double[] entries = new double[PRODUCT_LIMIT];
    double estimate = 0;
    for (int k = 0; k < PRODUCT_LIMIT; k++) {
      double[] next = vectors[1 - k % 2];
      double[] image = images[1 - k % 2];
      if (k % 2 == 0) {
        kernel.forward(vectors[0], image);
      } else {
        kernel.adjoint(vectors[1], image);
      }
      Vectors.addScaled(image, k == 0 ? 0 : -entries[k - 1], next, next);
      entries[k] = Vectors.norm(next);
      if (!Double.isFinite(entries[k])) {
        return Double.NaN;
      }
      boolean exhausted = entries[k] <= TOLERANCE * entries[0];
      if (exhausted || (k + 1) % CHECK_EVERY == 0) {
        double before = estimate;
        estimate = bidiagonalNorm(Arrays.copyOf(entries, k + 1));
        if (exhausted || estimate - before <= TOLERANCE * estimate) {
          break;
        }
      }
      Vectors.scale(1 / entries[k], next, next);
    }
    return estimate;
  }

  /**
   * Bisects for the largest eigenvalue of the tridiagonal matrix with these entries beside a zero
   * diagonal: t lies above it exactly when every pivot of tI − T is positive.
   */
  private static double bidiagonalNorm(double[] entries) {
    double unit = Vectors.maxAbs(entries);
    double low = 1;
    double high = 2;
    while (unit > 0 && high - low > Math.ulp(low)) {
      double middle = 0.5 * (low + high);
      double pivot = middle;
      for (int k = 0; k < entries.length && pivot > 0; k++) {
        pivot = middle - (entries[k] / unit) * (entries[k] / unit) / pivot;
      }
      if (pivot > 0) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return unit * low;
  }
}
