package org.tfocs.ops.internal.losses;

import java.util.Arrays;
import java.util.Optional;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.Conjugate;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.smooth.SmoothProx;

/** f(X) = Σ wᵢ (log Σⱼ exp Xᵢⱼ − X[i, classᵢ]), for a row of scores for each observation. */
public final class Multinomial implements SmoothKernel {
  private final int[] classes;
  private final double[] weights;
  private final int width;
  private final double[] shares;

  private Multinomial(int[] classes, double[] weights, long[] shape) {
    this.classes = classes;
    this.weights = weights;
    this.shares = new double[Shapes.size(shape)];
    this.width = shares.length / classes.length;
    if (width == 0 || !Shapes.fit(shape, new long[] {classes.length, width})) {
      throw new IllegalArgumentException(
          "the scores have shape %s, but need a row for each of %d labels"
              .formatted(Arrays.toString(shape), classes.length));
    }
    for (int i = 0; i < classes.length; i++) {
      if (classes[i] >= width) {
        throw new IllegalArgumentException(
            "the scores have %d columns, but the class at [%d] is %d"
                .formatted(width, i, classes[i]));
      }
    }
  }

  /** Returns the loss for labels that number the classes from 0. */
  public static SmoothFunction bind(INDArray labels, INDArray weights) {
    double[] numbers =
        Observations.each("labels", labels, "class numbers from 0", y -> y >= 0 && y == (int) y);
    int[] classes = Arrays.stream(numbers).mapToInt(y -> (int) y).toArray();
    double[] w = Observations.weights(weights, labels.shape());
    return SmoothFunction.ofKernel(shape -> new Multinomial(classes, w, shape));
  }

  @Override
  public double value(double[] x) {
    return valueAndGradient(x, shares);
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    double sum = 0;
    for (int i = 0, from = 0; i < classes.length; i++, from += width) {
      int top = Softmax.top(x, from, from + width);
      int label = from + classes[i];
      double excess = Softmax.excess(x, from, from + width, top, 1, gradient);
      sum += weights[i] * (x[top] - x[label] + excess);
      // The label's p − 1 cancels when p is near 1; minus the sum of the others does not.
      double others = 0;
      for (int j = from; j < from + width; j++) {
        gradient[j] *= weights[i];
        others += j == label ? 0 : gradient[j];
      }
      gradient[label] = -others;
    }
    return sum;
  }

  @Override
  public Optional<HessianBlocks> hessianBlocks() {
    return Optional.of(new Hessian());
  }

  /**
   * On row i it is wᵢ(diag(p) − ppᵀ), for the probabilities p, and so is blind to a common shift.
   */
  private final class Hessian implements HessianBlocks {
    @Override
    public boolean suitsNewtonSteps() {
      return false;
    }

    @Override
    public Block at(double[] x, int[] entries) {
      double[] probabilities = new double[x.length];
      int[] tops = new int[classes.length];
      for (int i = 0, from = 0; i < classes.length; i++, from += width) {
        tops[i] = Softmax.top(x, from, from + width);
        Softmax.excess(x, from, from + width, tops[i], 1, probabilities);
      }
      double[] whole = new double[x.length];
      return (d, out) -> {
        Arrays.fill(whole, 0);
        for (int k = 0; k < entries.length; k++) {
          whole[entries[k]] = d[k];
        }
        curve(probabilities, tops, whole);
        for (int k = 0; k < entries.length; k++) {
          out[k] = whole[entries[k]];
        }
      };
    }
  }

  /**
   * Replaces d with Hd. Moves are taken from the top score's, so that nothing cancels where its p
   * is near 1.
   */
  private void curve(double[] probabilities, int[] tops, double[] d) {
    for (int i = 0, from = 0; i < classes.length; i++, from += width) {
      double ofTop = d[tops[i]];
      double mean = 0;
      for (int j = from; j < from + width; j++) {
        mean += probabilities[j] * (d[j] - ofTop);
      }
      for (int j = from; j < from + width; j++) {
        d[j] = weights[i] * probabilities[j] * ((d[j] - ofTop) - mean);
      }
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new Dual());
  }

  @Override
  public Optional<ProxKernel> asProx() {
    return Optional.of(SmoothProx.of(this, this::prox));
  }

  private void prox(double[] v, double step, double[] out) {
    Vectors.copy(v, out);
    for (int i = 0, from = 0; i < classes.length; i++, from += width) {
      if (weights[i] > 0) {
        out[from + classes[i]] += step * weights[i];
        Softmax.prox(out, from, from + width, 1, step * weights[i]);
      }
    }
  }

  /** f*(U) = Σ wᵢ Σⱼ pᵢⱼ log pᵢⱼ, where row i of p is Uᵢ/wᵢ plus the unit vector of its class. */
  private final class Dual implements Conjugate {
    @Override
    public double value(double[] u) {
      return valueAtScale(1, u);
    }

    private double valueAtScale(double scale, double[] u) {
      double sum = 0;
      for (int i = 0, from = 0; i < classes.length; i++, from += width) {
        for (int j = from; j < from + width; j++) {
          if (weights[i] == 0 && u[j] != 0) {
            return Double.POSITIVE_INFINITY;
          }
          shares[j] = u[j] == 0 ? 0 : scale * u[j] / weights[i];
        }
        shares[from + classes[i]] += 1;
        sum += weights[i] * Softmax.negativeEntropy(shares, from, from + width);
      }
      return sum;
    }

    @Override
    public double feasibleScale(double[] u) {
      double scale = 1;
      for (int i = 0; i < classes.length; i++) {
        double lost = -u[i * width + classes[i]];
        scale = lost > weights[i] ? Math.min(scale, weights[i] / lost) : scale;
      }
      return valueAtScale(scale, u) < Double.POSITIVE_INFINITY ? scale : 0;
    }
  }
}
