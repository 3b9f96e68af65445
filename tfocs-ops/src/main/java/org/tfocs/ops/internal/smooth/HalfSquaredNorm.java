package org.tfocs.ops.internal.smooth;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.Separable;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;

/** f(x) = ½‖x‖², which is its own conjugate. */
public final class HalfSquaredNorm implements SmoothKernel {
  @Override
  public double value(double[] x) {
    return 0.5 * Vectors.dot(x, x);
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    Vectors.copy(x, gradient);
    return value(x);
  }

  @Override
  public Optional<Quadratic> quadratic() {
    return Optional.of(new ScalarHessian(1));
  }

  @Override
  public Optional<DiagonalHessian> diagonalHessian() {
    return Optional.of(new ScalarHessian(1));
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(this::value);
  }

  @Override
  public Optional<ProxKernel> asProx() {
    return Optional.of(SmoothProx.ofTerms(this, new Terms()));
  }

  private static final class Terms implements Separable, PiecewiseQuadratic {
    @Override
    public double value(int i, double x) {
      return 0.5 * x * x;
    }

    @Override
    public double prox(int i, double v, double step) {
      return v / (1 + step);
    }

    @Override
    public Optional<PiecewiseQuadratic> pieces() {
      return Optional.of(this);
    }

    @Override
    public double curvature(int i) {
      return 1;
    }
  }
}
