package org.tfocs;

import java.util.Random;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Nd;

/** Small arrays, and linear algebra written apart from the library's. */
public final class Fixtures {
  private Fixtures() {}

  public static INDArray vector(double... entries) {
    return Nd4j.createFromArray(entries);
  }

  public static INDArray matrix(double[]... rows) {
    return Nd4j.createFromArray(rows);
  }

  public static double[] row(double... entries) {
    return entries;
  }

  public static double[] entries(INDArray array) {
    return Nd.read("array", array);
  }

  public static double[] gaussian(Random random, int n) {
    double[] entries = new double[n];
    for (int i = 0; i < n; i++) {
      entries[i] = random.nextGaussian();
    }
    return entries;
  }

  public static double[][] gaussian(Random random, int m, int n) {
    double[][] rows = new double[m][];
    for (int i = 0; i < m; i++) {
      rows[i] = gaussian(random, n);
    }
    return rows;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double[] times(double[][] a, double[] x) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = dot(a[i], x);
    }
    return product;
  }

  public static double[] transposeTimes(double[][] a, double[] y) {
    double[] product = new double[a[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < product.length; j++) {
        product[j] += a[i][j] * y[i];
      }
    }
    return product;
  }

  /** Returns s·a + t·b. */
  public static double[] combine(double s, double[] a, double t, double[] b) {
    double[] sum = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      sum[i] = s * a[i] + t * b[i];
    }
    return sum;
  }

  public static double l1(double[] a) {
    double sum = 0;
    for (double entry : a) {
      sum += Math.abs(entry);
    }
    return sum;
  }

  public static double lInf(double[] a) {
    double largest = 0;
    for (double entry : a) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }

  /** Returns a matrix as a map that offers no capability. */
  public static AffineMap matrixFree(double[][] a) {
    return AffineMap.ofKernel(
        new long[] {a[0].length},
        new long[] {a.length},
        shape ->
            new MapKernel() {
              @Override
              public void forward(double[] x, double[] out) {
                System.arraycopy(times(a, x), 0, out, 0, out.length);
              }

              @Override
              public void adjoint(double[] y, double[] out) {
                System.arraycopy(transposeTimes(a, y), 0, out, 0, out.length);
              }
            });
  }

  public static Options using(Algorithm algorithm) {
    return Options.defaults().withAlgorithm(algorithm);
  }
}
