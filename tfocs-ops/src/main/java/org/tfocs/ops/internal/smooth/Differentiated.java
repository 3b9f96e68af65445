package org.tfocs.ops.internal.smooth;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.tfocs.api.Conjugate;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.SmoothKernel;

/** A prox function Σ φ(xᵢ), made a smooth function by φ′ and φ″. */
public record Differentiated(
    ProxKernel function, DoubleUnaryOperator first, DoubleUnaryOperator second)
    implements SmoothKernel {
  @Override
  public double value(double[] x) {
    return function.value(x);
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    applyToEach(first, x, gradient);
    return value(x);
  }

  private static void applyToEach(DoubleUnaryOperator derivative, double[] x, double[] out) {
    for (int i = 0; i < x.length; i++) {
      out[i] = derivative.applyAsDouble(x[i]);
    }
  }

  @Override
  public Optional<DiagonalHessian> diagonalHessian() {
    return Optional.of((x, out) -> applyToEach(second, x, out));
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return function.conjugate();
  }

  @Override
  public Optional<ProxKernel> asProx() {
    return Optional.of(function);
  }
}
