package org.tfocs.regression;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.Options;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.glm.Concavity;
import org.tfocs.internal.glm.Specification;

/** What a {@link Regression} has been told. A copy is changed only before it is shared. */
final class Settings implements Cloneable {
  final AffineMap x;
  final int rows;

  /** The responses of each row together, like the offsets. */
  final double[] y;

  final boolean dantzig;
  Family family;
  double alpha = 1;
  @Nullable Concavity concavity;
  boolean intercept = true;
  boolean standardize = true;
  boolean refit;

  /** They sum to 1. */
  double[] weights;

  double @Nullable [] offsets;
  double @Nullable [] events;
  double[] penaltyFactors;
  int[][] groups = {};
  int[] signs;
  List<String> names = List.of();
  Measure measure = Measure.DEVIANCE;
  Options options = Options.defaults();
  @Nullable Consumer<? super Fit> listener;

  Settings(AffineMap x, int rows, int columns, double[] y, boolean dantzig) {
    this.x = x;
    this.rows = rows;
    this.y = y;
    this.dantzig = dantzig;
    family = y.length > rows ? Family.MGAUSSIAN : Family.GAUSSIAN;
    weights = Vectors.filled(rows, 1.0 / rows);
    penaltyFactors = Vectors.filled(columns, 1);
    signs = new int[columns];
  }

  @Override
  protected Settings clone() {
    try {
      return (Settings) super.clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  int columns() {
    return signs.length;
  }

  /** Returns the number of columns of y. */
  int responses() {
    return y.length / rows;
  }

  long[] scoreShape(int outputs) {
    return Fit.shape(rows, outputs);
  }

  IntStream weightedRows() {
    return IntStream.range(0, rows).filter(row -> weights[row] > 0);
  }

  String columnName(int column) {
    return names.isEmpty() ? "column " + column : '"' + names.get(column) + '"';
  }

  Specification specification(int outputs) {
    return new Specification(
        family.distribution(),
        outputs,
        dantzig,
        alpha,
        concavity,
        intercept,
        standardize,
        penaltyFactors,
        groups,
        signs);
  }

  /** Sets the weights in proportion to these, of which one at least is positive. */
  void weigh(double[] shares) {
    double largest = Arrays.stream(shares).max().orElseThrow();
    double total = Arrays.stream(shares).map(share -> share / largest).sum();
    weights = Arrays.stream(shares).map(share -> share / largest / total).toArray();
  }

  /** Shows a fit to the listener, if there is one. */
  void tell(Fit fit) {
    if (listener != null) {
      listener.accept(fit);
    }
  }
}
