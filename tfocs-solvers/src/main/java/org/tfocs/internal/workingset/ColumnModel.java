package org.tfocs.internal.workingset;

import java.util.Arrays;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.ColumnLoops;

/**
 * The model with G = AᵀWA left as its factors: a slope and a move each cost a column. It carries Ad
 * as a stored part plus a constant, so that a centred sparse column costs only its stored values.
 */
final class ColumnModel implements QuadraticModel {
  private final ColumnSubmatrix submatrix;
  private final double[] weights;
  private final double totalWeight;
  private final boolean unweighted;

  /** The weighted sum of each column's stored values. */
  private final double[] sums;

  private final double[] diagonal;
  private final double[] gradient;

  /** W times the stored part of Ad. */
  private final double[] image;

  private double imageSum;
  private double constant;

  ColumnModel(ColumnSubmatrix submatrix, double[] weights) {
    this.submatrix = submatrix;
    this.weights = weights;
    totalWeight = ColumnSubmatrix.sum(weights);
    unweighted = Arrays.stream(weights).allMatch(weight -> weight == 1);
    sums = new double[submatrix.size()];
    diagonal = new double[submatrix.size()];
    gradient = new double[submatrix.size()];
    image = new double[submatrix.rows];
    for (int k = 0; k < sums.length; k++) {
      measure(k);
    }
  }

  private void measure(int position) {
    Column column = submatrix.column(position);
    int[] at = column.rows();
    double[] values = column.values();
    double background = column.background();
    double sum = 0;
    double square = 0;
    double covered = 0;
    for (int i = 0; i < values.length; i++) {
      double weight = weights[at == null ? i : at[i]];
      sum += weight * values[i];
      square += weight * (values[i] + background) * (values[i] + background);
      covered += weight;
    }
    sums[position] = sum;
    diagonal[position] = square + Math.max(0, totalWeight - covered) * background * background;
  }

  @Override
  public void restart(double[] start) {
    Vectors.copy(start, gradient);
    Arrays.fill(image, 0);
    imageSum = 0;
    constant = 0;
  }

  @Override
  public double partialDerivative(int position) {
    return gradient[position]
        + ColumnLoops.dot(submatrix.column(position), image)
        + constant * sums[position]
        + submatrix.column(position).background() * (imageSum + constant * totalWeight);
  }

  @Override
  public void move(int position, double change) {
    Column column = submatrix.column(position);
    int[] at = column.rows();
    double[] values = column.values();
    if (unweighted) {
      ColumnLoops.add(change, column, image);
    } else if (at == null) {
      for (int i = 0; i < values.length; i++) {
        image[i] += change * weights[i] * values[i];
      }

    } else {
      for (int i = 0; i < values.length; i++) {
        image[at[i]] += change * weights[at[i]] * values[i];
      }
    }
    imageSum += change * sums[position];
    constant += change * column.background();
  }

  @Override
  public double diagonal(int position) {
    return diagonal[position];
  }

  @Override
  public double sweepCost(int visits, int moves) {
    return (visits + moves) * (FlopBudget.CALL + submatrix.cost() / submatrix.size());
  }
}
