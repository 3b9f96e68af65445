package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.RepeatedMap;

/**
 * The map on a working set's columns, about a point x₀: x̃ ↦ (Ax₀ + b) + A_W diag(d)x̃. Dense
 * columns are multiplied in single precision, which leaves seven digits of the move from x₀.
 *
 * <p>Its adjoint is for gradients of the loss alone. It multiplies their change since x₀, and adds
 * the gradient there, which has all its digits.
 */
final class RestrictedMap implements MapKernel {
  private final ColumnSubmatrix submatrix;
  private final @Nullable SinglePrecisionColumns rounded;
  private final MapKernel exact;
  private final int width;
  private final double[] image;
  private final double[] lossGradient;
  private final double[] gradient;
  private final double[] scaled;
  private final double[] change;

  private final double[] scales;

  /** Takes d from a function of the columns' norms. */
  RestrictedMap(
      WorkingSet set,
      Iterate point,
      SinglePrecisionColumns columns,
      UnaryOperator<double[]> scalesForNorms) {
    submatrix = set.submatrix;
    width = set.width;
    exact =
        width == 1
            ? submatrix
            : new RepeatedMap(submatrix, submatrix.rows, submatrix.size(), width);
    rounded = SinglePrecisionColumns.suit(submatrix) && columns.tryLoad(submatrix) ? columns : null;
    image = point.image.clone();
    lossGradient = point.lossGradient.clone();
    gradient = set.gather(point.gradient);
    scales = scalesForNorms.apply(norms());
    scaled = new double[set.size()];
    change = new double[image.length];
  }

  /** Returns the norm of each column. */
  private double[] norms() {
    IntStream positions = IntStream.range(0, submatrix.size());
    if (rounded != null) {
      return positions.mapToDouble(rounded::norm).toArray();
    }
    ColumnModel model = new ColumnModel(submatrix, Vectors.filled(submatrix.rows, 1));
    return positions.mapToDouble(model::diagonal).map(Math::sqrt).toArray();
  }

  /** Returns the work of one product. */
  double cost() {
    double each = rounded == null ? 1 : width == 1 ? FlopBudget.SINGLE : FlopBudget.BLOCKED;
    return each * submatrix.cost() * width;
  }

  @Override
  public void forward(double[] x, double[] out) {
    Vectors.multiply(scales, x, scaled);
    if (Vectors.maxAbs(scaled) == 0) {
      Arrays.fill(out, 0);
    } else if (rounded == null || !isLoaded(rounded)) {
      exact.forward(scaled, out);
    } else {
      rounded.forward(width, scaled, out);
    }
  }

  @Override
  public void adjoint(double[] y, double[] out) {
    Vectors.addScaled(y, -1, lossGradient, change);
    if (Vectors.maxAbs(change) == 0) {
      Arrays.fill(out, 0);
    } else if (rounded == null || !isLoaded(rounded)) {
      exact.adjoint(change, out);
    } else {
      rounded.adjoint(width, change, out);
    }
    Vectors.addScaled(out, 1, gradient, out);
    Vectors.multiply(scales, out, out);
  }

  /** A user's function may have run a solve of its own on this thread, and taken the vectors. */
  private boolean isLoaded(SinglePrecisionColumns columns) {
    return columns.vectors.isOwner() || columns.tryLoad(submatrix);
  }

  @Override
  public void addOffset(double[] y) {
    Vectors.addScaled(y, 1, image, y);
  }
}
