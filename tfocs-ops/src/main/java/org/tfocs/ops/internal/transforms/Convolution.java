package org.tfocs.ops.internal.transforms;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.maps.Axes;
import org.tfocs.ops.internal.maps.ComplexDiagonal;
import org.tfocs.ops.internal.maps.Composition;
import org.tfocs.ops.internal.maps.Subsample;
import org.tfocs.ops.internal.maps.Transpose;

/**
 * yᵢ = Σ filterⱼ · x_{i + c − j}, where the centre c is (k − 1)/2, rounded down, along an axis with
 * k taps. Beyond its edges x is periodic or zero; the second is the first on a padded grid.
 */
public final class Convolution {
  /** Up to here a pass for each tap takes less time than two FFTs. */
  private static final int DIRECT_TAPS = 128;

  private Convolution() {}

  /** Returns the convolution of periodic arrays of this shape. */
  public static AffineMap periodic(INDArray filter, long[] shape) {
    long[] extents = extents(filter, shape);
    long[] corner = Arrays.stream(extents).map(k -> -((k - 1) / 2)).toArray();
    double[] taps = Nd.readFinite("filter", filter);
    int[] shifts = Axes.box(shape, corner, extents);
    return taps.length <= DIRECT_TAPS
        ? new ShiftedSum(shape, taps, shifts)
        : byFourier(shape, taps, shifts);
  }

  /** Returns the convolution of arrays of this shape that are zero beyond it. */
  public static AffineMap zeroPadded(INDArray filter, long[] shape) {
    long[] extents = extents(filter, shape);
    long[] grid = new long[shape.length];
    for (int axis = 0; axis < grid.length; axis++) {
      long needed = shape[axis] + extents[axis] / 2;
      grid[axis] = Shapes.size(extents) <= DIRECT_TAPS ? needed : quickLength(needed);
    }
    AffineMap convolution = periodic(filter, Shapes.checked("the padded shape", grid));
    AffineMap crop = new Subsample(grid, Axes.box(grid, new long[grid.length], shape), shape);
    return new Composition(crop, new Composition(convolution, new Transpose(crop)));
  }

  /** Returns the filter's shape with as many axes as the array has. */
  private static long[] extents(INDArray filter, long[] shape) {
    long[] extents = Nd.shape("filter", filter);
    if (shape.length == 1 && Shapes.fit(extents, new long[] {filter.length()})) {
      return new long[] {filter.length()};
    }
    if (extents.length != shape.length || shape.length == 0) {
      throw new IllegalArgumentException(
          "filter has shape %s, but needs an axis for each of the shape %s"
              .formatted(Arrays.toString(extents), Arrays.toString(shape)));
    }
    return extents;
  }

  /** Returns the first length from n on with no prime factor above 5. */
  private static long quickLength(long n) {
    for (long length = n; ; length++) {
      long rest = length;
      for (int prime : new int[] {2, 3, 5}) {
        while (rest % prime == 0) {
          rest /= prime;
        }
      }
      if (rest == 1) {
        return length;
      }
    }
  }

  private static AffineMap byFourier(long[] shape, double[] taps, int[] shifts) {
    AffineMap fourier = Fourier.ofReal(shape);
    double[] response = new double[Shapes.size(shape)];
    for (int j = 0; j < taps.length; j++) {
      response[shifts[j]] += taps[j];
    }
    double[] gains = new double[2 * response.length];
    fourier.kernel().forward(response, gains);
    Vectors.scale(Math.sqrt(response.length), gains, gains);
    AffineMap filtered =
        new Composition(new ComplexDiagonal(fourier.outputShape(), gains), fourier);
    return new Composition(new Transpose(fourier), filtered);
  }
}
