package org.tfocs.spark.internal.blocks;

import java.util.Iterator;
import org.tfocs.api.SmoothKernel;
import org.tfocs.ops.Loss;

/** The sums that a loss f(X) = Σ wᵢ ℓ(Xᵀaᵢ, yᵢ) needs over blocks, each in one reading of them. */
public final class LossSums {
  private LossSums() {}

  /** Returns ∇f(X) followed by f(X), where X has k columns. */
  public static double[] evaluate(Loss loss, Iterator<Block> blocks, double[] x, int k) {
    double[] sum = new double[x.length + 1];
    while (blocks.hasNext()) {
      Block block = blocks.next();
      addSlopes(block.bind(loss, k), block, block.times(x, k), k, sum, x.length);
    }
    return sum;
  }

  /** Returns ∇f(x), f(x), and then the Hessian on some columns as a packed triangle. */
  public static double[] expand(Loss loss, Iterator<Block> blocks, double[] x, int[] chosen) {
    double[] sum = new double[x.length + 1 + GramSum.triangle(chosen.length)];
    try (GramSum gram = new GramSum(x.length, chosen, sum, x.length + 1)) {
      while (blocks.hasNext()) {
        Block block = blocks.next();
        SmoothKernel bound = block.bind(loss, 1);
        double[] scores = block.times(x, 1);
        addSlopes(bound, block, scores, 1, sum, x.length);
        gram.add(block, curvatures(bound, scores));
      }
      gram.finish();
    }
    return sum;
  }

  /** Returns the Hessian of a quadratic loss times the k columns of D. */
  public static double[] hessianTimes(Loss loss, Iterator<Block> blocks, double[] d, int k) {
    double[] sum = new double[d.length];
    while (blocks.hasNext()) {
      Block block = blocks.next();
      double[] curvatures = curvatures(block.bind(loss, 1), new double[block.rows()]);
      double[] image = block.times(d, k);
      for (int i = 0; i < image.length; i++) {
        image[i] *= curvatures[i / k];
      }
      block.addAdjoint(image, k, sum);
    }
    return sum;
  }

  /** Returns each row's wᵢℓ″ at its score. */
  public static double[] curvatures(SmoothKernel bound, double[] scores) {
    double[] curvatures = new double[scores.length];
    bound.diagonalHessian().orElseThrow().secondDerivatives(scores, curvatures);
    return curvatures;
  }

  private static void addSlopes(
      SmoothKernel bound, Block block, double[] scores, int k, double[] sum, int valueAt) {
    double[] slopes = new double[scores.length];
    double value = bound.valueAndGradient(scores, slopes);
    sum[valueAt] += value;
    if (Double.isFinite(value)) {
      block.addAdjoint(slopes, k, sum);
    }
  }
}
