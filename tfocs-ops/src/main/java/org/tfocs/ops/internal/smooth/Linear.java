package org.tfocs.ops.internal.smooth;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;

/** f(x) = ⟨c, x⟩ + d. */
public final class Linear implements SmoothKernel {
  private final double[] slope;
  private final double constant;

  /** Creates the function; it keeps c and does not change it. */
  public Linear(double[] c, double d) {
    this.slope = c;
    this.constant = d;
  }

  @Override
  public double value(double[] x) {
    return Vectors.dot(slope, x) + constant;
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    Vectors.copy(slope, gradient);
    return value(x);
  }

  @Override
  public Optional<Quadratic> quadratic() {
    return Optional.of(new ScalarHessian(0));
  }

  @Override
  public Optional<DiagonalHessian> diagonalHessian() {
    return Optional.of(new ScalarHessian(0));
  }

  @Override
  public Optional<Conjugate> conjugate() {
    double slack = 1e-12 * Vectors.norm(slope);
    return Optional.of(
        y -> Vectors.distance(y, slope) <= slack ? -constant : Double.POSITIVE_INFINITY);
  }
}
