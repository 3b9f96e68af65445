package org.tfocs.internal.workingset;

import java.util.Arrays;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.FloatVectors;

/**
 * The model on dense columns, with √W·Ad carried in single precision. Whenever the moves have
 * shrunk towards its rounding, d is folded into the gradient in double precision and the image
 * starts again from 0. So the answer has all its digits, as in iterative refinement.
 */
final class MixedPrecisionModel implements QuadraticModel {
  private static final int IMAGE = 0;
  private static final int TRIAL = 1;

  /** The share of the image under which a sweep's largest move has too few digits left. */
  private static final double LEAST_MOVE = 1e-5;

  /** A move of more units than this might overflow. */
  private static final double LARGEST_MOVE = 1e8;

  private final ColumnSubmatrix submatrix;
  private final SinglePrecisionColumns columns;
  private final FloatVectors vectors;
  private final FlopBudget flops;
  private final double[] gradient;
  private final double[] moved;
  private final float[] zeros;

  /** The factor that makes the image of its vector; 0 until the first move. */
  private double unit;

  private double largestMove;

  MixedPrecisionModel(ColumnSubmatrix submatrix, SinglePrecisionColumns columns, FlopBudget flops) {
    this.submatrix = submatrix;
    this.columns = columns;
    this.flops = flops;
    vectors = columns.vectors;
    gradient = new double[submatrix.size()];
    moved = new double[submatrix.size()];
    zeros = new float[submatrix.rows];
  }

  /** Returns the work of a sweep over a submatrix that takes this many slopes and moves. */
  static double sweepCost(ColumnSubmatrix submatrix, int visits, int moves) {
    return (visits + moves) * (4 * FlopBudget.CALL + FlopBudget.SINGLE * submatrix.rows);
  }

  @Override
  public void restart(double[] start) {
    Vectors.copy(start, gradient);
    clear();
  }

  private void clear() {
    columns.load(submatrix);
    vectors.put(IMAGE, zeros);
    Arrays.fill(moved, 0);
    unit = 0;
    largestMove = 0;
  }

  private void fold() {
    double[] image = new double[submatrix.rows];
    double[] change = new double[gradient.length];
    submatrix.forward(moved, image);
    Loops.multiply(columns.weights, image, image, 0, image.length);
    submatrix.adjoint(image, change);
    Vectors.addScaled(gradient, 1, change, gradient);
    flops.add(2 * submatrix.cost());
    clear();
  }

  /** A user's prox may have run a solve of its own on this thread, and taken the vectors. */
  private void reclaim() {
    if (!vectors.isOwner()) {
      fold();
    }
  }

  @Override
  public double partialDerivative(int position) {
    reclaim();
    return unit == 0
        ? gradient[position]
        : gradient[position]
            + unit * (columns.unit(position) * vectors.dot(columns.vector(position), IMAGE));
  }

  @Override
  public void move(int position, double change) {
    reclaim();
    double size = Math.abs(change) * columns.norm(position);
    if (unit > 0 && size > LARGEST_MOVE * unit) {
      fold();
    }
    unit = unit == 0 ? size : unit;
    if (size > 0) {
      add(position, change, IMAGE);
    }
    moved[position] += change;
    largestMove = Math.max(largestMove, size);
  }

  private void add(int position, double change, int vector) {
    vectors.addScaled(change * columns.unit(position) / unit, columns.vector(position), vector);
  }

  /** With u the image of the change, q rises by ⟨g, change⟩ + ⟨image, u⟩ + ½‖u‖². */
  @Override
  public boolean tryMove(double[] change, double mostRise) {
    reclaim();
    if (unit == 0) {
      return QuadraticModel.super.tryMove(change, mostRise);
    }
    vectors.put(TRIAL, zeros);
    for (int at = 0; at < change.length; at++) {
      if (change[at] != 0) {
        add(at, change[at], TRIAL);
      }
    }
    double curved = vectors.dot(IMAGE, TRIAL) + vectors.dot(TRIAL, TRIAL) / 2;
    if (!(Double.isFinite(curved)
        && Vectors.dot(gradient, change) + unit * curved * unit <= mostRise)) {
      return false;
    }
    vectors.addScaled(1, TRIAL, IMAGE);
    Vectors.addScaled(moved, 1, change, moved);
    return true;
  }

  @Override
  public boolean endSweep() {
    reclaim();
    if (largestMove < LEAST_MOVE * unit * Math.sqrt(vectors.dot(IMAGE, IMAGE))) {
      if (!submatrix.isCopied()) {
        // The next gradient on A itself costs less than copying the columns for a fold.
        return false;
      }
      fold();
    }
    largestMove = 0;
    return true;
  }

  @Override
  public double[][] block(int from, int to) {
    reclaim();
    double[][] block = new double[to - from][to - from];
    for (int k = from; k < to; k++) {
      block[k - from][k - from] = diagonal(k);
      for (int l = from; l < k; l++) {
        double entry =
            columns.unit(k) * columns.unit(l) * vectors.dot(columns.vector(k), columns.vector(l));
        block[k - from][l - from] = entry;
        block[l - from][k - from] = entry;
      }
    }
    return block;
  }

  @Override
  public double diagonal(int position) {
    return columns.norm(position) * columns.norm(position);
  }

  @Override
  public double sweepCost(int visits, int moves) {
    return sweepCost(submatrix, visits, moves);
  }
}
