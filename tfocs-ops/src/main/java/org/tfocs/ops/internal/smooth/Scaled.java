package org.tfocs.ops.internal.smooth;

import java.util.Optional;
import java.util.OptionalDouble;
import org.tfocs.api.Conjugate;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.MatrixPlan;
import org.tfocs.ops.internal.linalg.MatrixSource;
import org.tfocs.ops.internal.rules.Transform;
import org.tfocs.ops.internal.rules.Transformed;

/** λf(x), for λ ≠ 0. */
public final class Scaled implements SmoothKernel {
  private final double factor;
  private final SmoothKernel function;
  private final int size;

  private Scaled(double factor, SmoothKernel function, int size) {
    this.factor = factor;
    this.function = function;
    this.size = size;
  }

  /** Scales a kernel whose argument has this many entries. */
  public static SmoothKernel of(double factor, SmoothKernel function, int size) {
    if (factor == 1) {
      return function;
    }
    if (function instanceof Scaled scaled) {
      return of(factor * scaled.factor, scaled.function, size);
    }
    return factor < 0 && function instanceof Negatable parts
        ? of(-factor, parts.negated(), size)
        : new Scaled(factor, function, size);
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
  public Optional<HessianBlocks> hessianBlocks() {
    return function.hessianBlocks().map(hessian -> AdjustedBlock.of(hessian, factor, 0));
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return factor > 0
        ? AdjustedConjugate.ofScaled(function, factor, 1, new double[size])
        : Isotropic.of(this, size).flatMap(SmoothKernel::conjugate);
  }

  @Override
  public Optional<ProxKernel> asProx() {
    if (factor < 0) {
      return Isotropic.of(this, size).flatMap(SmoothKernel::asProx);
    }
    return function
        .asProx()
        .map(
            h -> SmoothProx.above(this, new Transformed(h, Transform.scaling(factor, 1), size), 0));
  }

  private final class ScaledHessian implements Quadratic, MatrixSource {
    private final Quadratic hessian;

    ScaledHessian(Quadratic hessian) {
      this.hessian = hessian;
    }

    @Override
    public MatrixPlan plan() {
      return MatrixPlan.ofHessian(function, size).scaled(factor);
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
      return hessian.identityMultiple().stream().map(s -> factor * s + 0.0).findAny();
    }
  }
}
