package org.tfocs.ops;

import java.util.Arrays;
import java.util.Random;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;

/** Random parameters and arguments of one shape, in the units of one scale. */
final class ProxDraw {
  final Random random;
  final double scale;
  final long[] shape;
  final int size;

  ProxDraw(Random random, double scale, long... shape) {
    this.random = random;
    this.scale = scale;
    this.shape = shape;
    this.size = Shapes.size(shape);
  }

  ProxDraw shaped(long... other) {
    return new ProxDraw(random, scale, other);
  }

  ProxDraw unitless() {
    return new ProxDraw(random, 1, shape);
  }

  /** Returns 10 to a random power within ±{@code reach}. */
  double magnitude(double reach) {
    return Math.pow(10, reach * (2 * random.nextDouble() - 1));
  }

  double positive() {
    return scale * magnitude(1);
  }

  double signed() {
    return random.nextBoolean() ? positive() : -positive();
  }

  /** Returns a weight that is sometimes 0. */
  double finiteWeight() {
    return random.nextInt(12) == 0 ? 0 : positive();
  }

  /** Returns a weight that is sometimes 0 or +∞. */
  double weight() {
    return random.nextInt(12) == 0 ? Double.POSITIVE_INFINITY : finiteWeight();
  }

  double[] weights(int count) {
    double[] weights = new double[count];
    Arrays.setAll(weights, i -> weight());
    return weights;
  }

  /** Returns Gaussian entries, which a third of the time are rounded to make ties and zeros. */
  double[] entries() {
    boolean ties = random.nextInt(3) == 0;
    double[] entries = new double[size];
    Arrays.setAll(
        entries,
        i -> scale * (ties ? Math.rint(random.nextGaussian()) + 0.0 : random.nextGaussian()));
    return entries;
  }

  INDArray array() {
    return array(entries());
  }

  INDArray array(double[] entries) {
    return Nd.create(entries, shape);
  }

  /** Returns three shuffled groups, which may be empty and may leave entries out. */
  int[][] groups() {
    int[] owners = random.ints(size, 0, 4).toArray();
    int[][] groups = new int[3][];
    Arrays.setAll(
        groups,
        g -> random.ints(0, size).distinct().limit(size).filter(i -> owners[i] == g).toArray());
    return groups;
  }

  /** Returns a square matrix BᵀB, of any rank. */
  INDArray gram() {
    double[] gram = new double[size * size];
    for (int k = random.nextInt(2 * size + 1); k > 0; k--) {
      double[] row = unitless().entries();
      Arrays.setAll(gram, at -> gram[at] + row[at / size] * row[at % size]);
    }
    return Nd.create(gram, size, size);
  }
}
