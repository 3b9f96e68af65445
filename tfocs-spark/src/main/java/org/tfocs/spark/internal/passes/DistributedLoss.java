package org.tfocs.spark.internal.passes;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.Loss;
import org.tfocs.spark.internal.blocks.Evaluations;
import org.tfocs.spark.internal.blocks.GramSum;
import org.tfocs.spark.internal.blocks.LossSums;

/**
 * f(X) = Σ wᵢ ℓ(Xᵀaᵢ, yᵢ) over cached rows. It remembers its last evaluation and, if it is
 * quadratic, its whole Hessian, so that asking again costs no pass. Threads may share it.
 */
public final class DistributedLoss {
  private final Rows rows;
  private final Loss loss;
  private final int columns;

  /** The loss bound to a few of the labels, which shows what it accepts and what it can do. */
  private final SmoothFunction sample;

  private final int sampleSize;

  /** The last x, and the gradient and value there. */
  private volatile double @Nullable [][] last;

  private volatile double @Nullable [] wholeHessian;

  /**
   * Binds a loss to rows.
   *
   * @throws IllegalArgumentException if it refuses their labels
   */
  public DistributedLoss(Rows rows, Loss loss) {
    this.rows = rows;
    this.loss = loss;
    this.columns = rows.columns();
    double[] labels = rows.summary().labels();
    this.sampleSize = labels.length;
    try {
      this.sample = loss.bind(Nd.create(labels, labels.length));
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(
          "the rows' labels include %s, of which the loss says: %s"
              .formatted(Arrays.toString(labels), refusal.getMessage()),
          refusal);
    }
  }

  /** Returns the rows. */
  public Rows rows() {
    return rows;
  }

  /** Returns ℓ. */
  public Loss loss() {
    return loss;
  }

  /**
   * Binds f to a vector with an entry for each column, or a matrix with a row for each.
   *
   * @throws IllegalArgumentException if the shape is neither, or the loss does not take it
   */
  public SmoothKernel kernel(long[] shape) {
    rows.requireOpen();
    if (!Shapes.fit(shape, new long[] {columns}) && (shape.length != 2 || shape[0] != columns)) {
      throw new IllegalArgumentException(
          "x has shape %s, but the rows have %d columns"
              .formatted(Arrays.toString(shape), columns));
    }
    int size = Shapes.size(shape);
    boolean quadratic = isQuadratic(size);
    return new Evaluations() {
      @Override
      public double[] at(double[] x) {
        return evaluate(x);
      }

      @Override
      public Optional<Quadratic> quadratic() {
        return quadratic ? Optional.of(new Hessian()) : Optional.empty();
      }
    };
  }

  private SmoothKernel sample(int size) {
    int k = size / columns;
    try {
      return sample.kernel(k == 1 ? new long[] {sampleSize} : new long[] {sampleSize, k});
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(
          "x gives each row %d scores, which the loss refuses on a sample of %d rows: %s"
              .formatted(k, sampleSize, refusal.getMessage()),
          refusal);
    }
  }

  /** Returns whether {@link #hessian} is known, for an x of this size. */
  public boolean hasHessian(int size) {
    return sample(size).diagonalHessian().isPresent() && size == columns;
  }

  /** Returns whether it is also constant. */
  public boolean isQuadratic(int size) {
    return hasHessian(size) && sample(size).quadratic().isPresent();
  }

  /** Returns a typical ℓ″: the greatest among the sampled labels at the score 0, or else 1. */
  public double typicalCurvature(int size) {
    double greatest =
        hasHessian(size)
            ? Vectors.maxAbs(LossSums.curvatures(sample(size), new double[sampleSize]))
            : 0;
    return greatest > 0 && Double.isFinite(greatest) ? greatest : 1;
  }

  /** Returns ∇f(x) followed by f(x), in an array that the caller does not change. */
  public double[] evaluate(double[] x) {
    double[][] known = last;
    if (known != null && Arrays.equals(known[0], x)) {
      return known[1];
    }
    Loss shipped = loss;
    int k = x.length / columns;
    double[] both =
        rows.sum(x, x.length + 1, (blocks, at) -> LossSums.evaluate(shipped, blocks, at, k));
    last = new double[][] {x.clone(), both};
    return both;
  }

  /**
   * Returns the Hessian at x on some increasing columns, as a packed triangle that the caller does
   * not change. The same pass evaluates f at x.
   */
  public double[] hessian(double[] x, int[] chosen) {
    boolean lasts = chosen.length == columns && isQuadratic(columns);
    double[] known = wholeHessian;
    if (lasts && known != null) {
      return known;
    }
    Loss shipped = loss;
    double[] sum =
        rows.sum(
            x,
            columns + 1 + GramSum.triangle(chosen.length),
            (blocks, at) -> LossSums.expand(shipped, blocks, at, chosen));
    last = new double[][] {x.clone(), Arrays.copyOf(sum, columns + 1)};
    double[] hessian = Arrays.copyOfRange(sum, columns + 1, sum.length);
    if (lasts) {
      wholeHessian = hessian;
    }
    return hessian;
  }

  /** Returns every column's number. */
  public int[] allColumns() {
    return IntStream.range(0, columns).toArray();
  }

  /** Returns the Hessian of a quadratic f times the k columns of a row-major matrix. */
  public double[] hessianTimes(double[] d, int k) {
    if (Vectors.maxAbs(d) == 0) {
      return new double[d.length];
    }
    Loss shipped = loss;
    return rows.sum(d, d.length, (blocks, at) -> LossSums.hessianTimes(shipped, blocks, at, k));
  }

  private final class Hessian implements Quadratic {
    @Override
    public void hessianTimes(double[] d, double[] out) {
      Vectors.copy(DistributedLoss.this.hessianTimes(d, 1), out);
    }

    @Override
    public double curvature(double[] d) {
      return Math.max(0, Vectors.dot(d, DistributedLoss.this.hessianTimes(d, 1)));
    }
  }
}
