package org.tfocs.models;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.Affine;

/** Seeded data for problems whose optimality conditions are made to hold at a chosen point. */
final class Planting {
  /** How a matrix is handed to a model. */
  enum Form {
    DENSE,
    SPARSE,
    MATRIX_FREE
  }

  private final Form form;
  private final Random random;

  Planting(Form form, long seed) {
    this.form = form;
    this.random = new Random(seed);
  }

  static double[] fill(int size, IntToDoubleFunction entry) {
    return IntStream.range(0, size).mapToDouble(entry).toArray();
  }

  static INDArray vector(double[] entries) {
    return Nd.create(entries, entries.length);
  }

  static INDArray square(double[] entries) {
    long n = Math.round(Math.sqrt(entries.length));
    return Nd.create(entries, n, n);
  }

  static double l1(double[] x) {
    return Arrays.stream(x).map(Math::abs).sum();
  }

  static double[] plus(double[] a, double s, double[] b) {
    return fill(a.length, i -> a[i] + s * b[i]);
  }

  static double[] times(double[][] a, double[] x) {
    return fill(a.length, i -> Vectors.dot(a[i], x));
  }

  static double[] transposeTimes(double[][] a, double[] y) {
    double[] product = new double[a[0].length];
    for (int i = 0; i < a.length; i++) {
      Vectors.addScaled(product, y[i], a[i], product);
    }
    return product;
  }

  static double[] outer(double[] u, double[] v) {
    return fill(u.length * v.length, k -> u[k / v.length] * v[k % v.length]);
  }

  double uniform(double low, double high) {
    return random.nextDouble(low, high);
  }

  double[] normal(int size) {
    return fill(size, i -> random.nextGaussian());
  }

  /** Returns a vector whose every fifth entry is not zero. */
  double[] sparse(int size) {
    return fill(size, i -> i % 5 == 2 ? Math.copySign(uniform(0.5, 2), uniform(-1, 1)) : 0);
  }

  /** Returns a subgradient of λ‖·‖₁ at x. */
  double[] signs(double lambda, double[] x) {
    return fill(x.length, i -> lambda * (x[i] == 0 ? uniform(-0.8, 0.8) : Math.signum(x[i])));
  }

  /** Returns a random vector at right angles to u. */
  double[] across(double[] u) {
    double[] v = normal(u.length);
    return plus(v, -Vectors.dot(u, v) / Vectors.dot(u, u), u);
  }

  double[][] matrix(int rows, int columns) {
    return IntStream.range(0, rows).mapToObj(i -> normal(columns)).toArray(double[][]::new);
  }

  /** Returns a matrix that is random but for Aᵀz = s. */
  double[][] matrixTaking(double[] z, double[] s) {
    double[][] a = matrix(z.length, s.length);
    double[] miss = plus(s, -1, transposeTimes(a, z));
    Arrays.setAll(a, i -> plus(a[i], z[i] / Vectors.dot(z, z), miss));
    return a;
  }

  AffineMap map(double[][] a) {
    int m = a.length;
    int n = a[0].length;
    double[] flat = fill(m * n, k -> a[k / n][k % n]);
    return switch (form) {
      case DENSE -> Affine.matrix(Nd.create(flat, m, n));
      case SPARSE ->
          Affine.sparse(
              m,
              n,
              IntStream.range(0, m * n).map(k -> k / n).toArray(),
              IntStream.range(0, m * n).map(k -> k % n).toArray(),
              flat);
      case MATRIX_FREE ->
          AffineMap.ofKernel(
              new long[] {n},
              new long[] {m},
              shape ->
                  new MapKernel() {
                    @Override
                    public void forward(double[] x, double[] out) {
                      Vectors.copy(times(a, x), out);
                    }

                    @Override
                    public void adjoint(double[] y, double[] out) {
                      Vectors.copy(transposeTimes(a, y), out);
                    }
                  });
    };
  }

  @Override
  public String toString() {
    return form.toString();
  }
}
