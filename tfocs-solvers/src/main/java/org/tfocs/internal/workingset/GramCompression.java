package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Columns;
import org.tfocs.api.MapKernel;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.ops.internal.linalg.Cost;
import org.tfocs.ops.internal.linalg.DenseCholesky;
import org.tfocs.ops.internal.linalg.RepeatedColumns;
import org.tfocs.ops.internal.linalg.RepeatedMap;
import org.tfocs.ops.internal.linalg.TriangularMap;

/**
 * A quadratic loss of a tall matrix, rewritten with n + 1 rows:
 *
 * <pre>f(Ax + b) = ½‖R(x − x*)‖² + f(Ax* + b),    RᵀR = AᵀHA,    x* the minimiser</pre>
 *
 * <p>On X ↦ AX, one R serves every column of X.
 */
public final class GramCompression {
  /** A column keeps at least this share of its square after the earlier ones are taken out. */
  private static final double LEAST_PIVOT = 1e-6;

  /** How nearly the two sides must agree at x = 0. */
  private static final double AGREEMENT = 1e-12;

  private final LossHessian hessian;
  private final double[] offset;
  private final double[] lossGradient;
  private final double value;
  private @Nullable AffineMap map;

  private GramCompression(SmoothKernel loss, LossHessian hessian, double[] offset) {
    this.hessian = hessian;
    this.offset = offset;
    lossGradient = new double[offset.length];
    value = loss.valueAndGradient(offset, lossGradient);
  }

  /** Returns the short form, if it is accurate and costs less than this many passes over A. */
  public static Optional<GramCompression> of(SmoothKernel loss, AffineMap tall, double passes) {
    int outputs = Shapes.size(tall.outputShape());
    int inputs = Shapes.size(tall.inputShape());
    BoundMap a = new BoundMap(tall.kernel(), inputs, outputs);
    RepeatedColumns form =
        a.columns()
            .map(
                columns ->
                    RepeatedColumns.of(columns)
                        .orElse(new RepeatedColumns(columns, outputs, inputs, 1)))
            .orElse(null);
    if (form == null
        || form.rows() < 2L * form.columns()
        || !DenseCholesky.cost(form.columns()).fits(Cost.Budget.MODERATE)
        || form.columns() * FlopBudget.BLOCKED > passes * form.width()) {
      return Optional.empty();
    }
    LossHessian hessian = LossHessian.ofQuadratic(loss, outputs).orElse(LossHessian.none());
    if (hessian.weights() == null || !hessian.curvesUpward()) {
      return Optional.empty();
    }
    int width = form.width();
    double[] weights = hessian.coupling(0, 0, width);
    if (!IntStream.range(1, width)
        .allMatch(k -> Arrays.equals(weights, hessian.coupling(k, k, width)))) {
      return Optional.empty();
    }
    GramCompression compression = new GramCompression(loss, hessian, a.offset());
    return gram(form.base(), LossHessian.diagonal(weights), form.rows(), form.columns())
        .filter(gram -> compression.factor(loss, a, gram, width, tall.inputShape()))
        .map(gram -> compression);
  }

  /** Returns x ↦ (R(x − x*), √(2 f(Ax* + b))), half of whose square is the loss. */
  public AffineMap map() {
    return Objects.requireNonNull(map);
  }

  /** Returns whether a loss is the same quadratic: its value, gradient and Hessian at b are. */
  public boolean standsFor(SmoothKernel loss) {
    GramCompression other =
        new GramCompression(
            loss, LossHessian.ofQuadratic(loss, offset.length).orElse(LossHessian.none()), offset);
    return other.value == value
        && Arrays.equals(other.lossGradient, lossGradient)
        && other.hessian.distanceTo(hessian) == 0;
  }

  private static Optional<double[]> gram(
      Columns columns, LossHessian hessian, int rows, int order) {
    if (hessian.canFormInPlace(columns)) {
      return hessian.gramInPlace(columns);
    }
    if (columns.read(new int[] {order / 2})[0].rows() != null) {
      return Optional.empty();
    }
    WorkingSet whole = WorkingSet.whole(columns, rows, order);
    FlopBudget unlimited = new FlopBudget();
    unlimited.allow(Double.POSITIVE_INFINITY);
    Gram gram = new Gram(hessian);
    gram.complete(whole, unlimited);
    double[] flat = new double[order * order];
    for (int k = 0; k < order; k++) {
      System.arraycopy(gram.matrix()[k], 0, flat, k * order, k + 1);
    }
    return Optional.of(flat);
  }

  private boolean factor(SmoothKernel loss, BoundMap a, double[] gram, int width, long[] shape) {
    int order = a.inputs() / width;
    double[] diagonal = new double[order];
    for (int k = 0; k < order; k++) {
      diagonal[k] = gram[k * order + k];
      // A zero column is factored as a unit vector, and left out of R.
      gram[k * order + k] = diagonal[k] == 0 ? 1 : diagonal[k];
    }
    DenseCholesky solver = DenseCholesky.of(order, (i, j) -> gram[i * order + j]).orElse(null);
    if (solver == null
        || IntStream.range(0, order)
            .anyMatch(k -> Math.pow(solver.row(k)[k], 2) < LEAST_PIVOT * diagonal[k])) {
      return false;
    }
    double[] minimiser = new double[a.inputs()];
    a.adjoint(lossGradient, minimiser);
    double[] column = new double[order];
    for (int output = 0; output < width; output++) {
      for (int k = 0; k < order; k++) {
        column[k] = minimiser[k * width + output];
      }
      solver.solve(column);
      for (int k = 0; k < order; k++) {
        if (diagonal[k] == 0 && column[k] != 0) {
          return false;
        }
        minimiser[k * width + output] = column[k];
      }
    }
    TriangularMap triangle = new TriangularMap(solver);
    IntStream.range(0, order).filter(k -> diagonal[k] == 0).forEach(triangle::clearPivot);
    MapKernel factor = width == 1 ? triangle : new RepeatedMap(triangle, order + 1, order, width);
    double[] shift = new double[(order + 1) * width];
    factor.forward(minimiser, shift);
    Vectors.scale(-1, minimiser, minimiser);
    double[] image = new double[offset.length];
    a.apply(minimiser, image);
    shift[order * width] = Math.sqrt(2 * loss.value(image));
    if (!(Math.abs(Vectors.dot(shift, shift) / 2 - value) <= AGREEMENT * value)) {
      return false;
    }

    map =
        AffineMap.ofKernel(shape, new long[] {shift.length}, ignored -> factor)
            .plus(Nd.create(shift, shift.length));
    return true;
  }
}
