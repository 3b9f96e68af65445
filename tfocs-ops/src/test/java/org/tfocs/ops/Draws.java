package org.tfocs.ops;

import java.util.Arrays;
import java.util.Random;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;

/** Seeded data for the tests of smooth functions and maps. */
final class Draws {
  private final Random random;

  Draws(long seed) {
    this.random = new Random(seed);
  }

  static INDArray vector(double... entries) {
    return Nd.create(entries, entries.length);
  }

  static double[] entries(INDArray array) {
    return Nd.read("the array", array);
  }

  double[] normal(double scale, int size) {
    double[] entries = new double[size];
    Arrays.setAll(entries, i -> scale * random.nextGaussian());
    return entries;
  }

  double[] between(double low, double high, int size) {
    return random.doubles(size, low, high).toArray();
  }

  INDArray array(long... shape) {
    return Nd.create(normal(1, Shapes.size(shape)), shape);
  }

  /** Returns a positive definite matrix, flat. */
  double[] definite(double scale, int order) {
    double[] root = normal(1, order * order);
    double[] matrix = new double[root.length];
    for (int k = 0; k < matrix.length; k++) {
      for (int j = 0; j < order; j++) {
        matrix[k] += root[k / order * order + j] * root[k % order * order + j];
      }
      matrix[k] = scale * (matrix[k] + (k / order == k % order ? 1 : 0));
    }
    return matrix;
  }
}
