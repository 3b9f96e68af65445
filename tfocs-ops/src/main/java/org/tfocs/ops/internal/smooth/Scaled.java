package org.tfocs.ops.internal.smooth;

import java.util.Optional;
import java.util.OptionalDouble;
import org.tfocs.api.Conjugate;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;

/** λf(x), for λ ≠ 0. */
public final class Scaled implements SmoothKernel {
  private final double factor;
  private final SmoothKernel function;
  private final int size;

  /** Scales a kernel whose argument has this many entries. */
  public Scaled(double factor, SmoothKernel function, int size) {
    this.factor = factor;
    this.function = function;
    this.size = size;
  }

  @Override
  public double value(double[] x) {
    return factor * function.value(x);
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    double value = function.valueAndGradient(x, gradient);
    Vectors.scale(factor, gradient, gradient);
    return factor * value;
  }

  @Override
  public Optional<Quadratic> quadratic() {
    return function.quadratic().map(ScaledHessian::new);
  }

  @Override
  public Optional<DiagonalHessian> diagonalHessian() {
    return function
        .diagonalHessian()
        .map(
            hessian ->
                (x, out) -> {
                  hessian.secondDerivatives(x, out);
                  Vectors.scale(factor, out, out);
                });
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return factor > 0 ? function.conjugate().map(ScaledConjugate::new) : Optional.empty();
  }

  private final class ScaledHessian implements Quadratic {
    private final Quadratic hessian;

    ScaledHessian(Quadratic hessian) {
      this.hessian = hessian;
    }

    @Override
    public void hessianTimes(double[] d, double[] out) {
      hessian.hessianTimes(d, out);
      Vectors.scale(factor, out, out);
    }

    @Override
    public double curvature(double[] d) {
      return factor * hessian.curvature(d);
    }

    @Override
    public OptionalDouble identityMultiple() {
      return hessian.identityMultiple().stream().map(s -> factor * s).findAny();
    }
  }

  /** (λf)*(y) = λf*(y/λ). */
  private final class ScaledConjugate implements Conjugate {
    private final Conjugate conjugate;
    private final double[] shrunk = new double[size];

    ScaledConjugate(Conjugate conjugate) {
      this.conjugate = conjugate;
    }

    @Override
    public double value(double[] y) {
      Vectors.scale(1 / factor, y, shrunk);
      return factor * conjugate.value(shrunk);
    }

    @Override
    public double feasibleScale(double[] y) {
      Vectors.scale(1 / factor, y, shrunk);
      return conjugate.feasibleScale(shrunk);
    }
  }
}
