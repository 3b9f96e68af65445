package org.tfocs.api.internal;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.SmoothKernel;

/** Another kernel, with all its capabilities. */
public class ForwardingSmoothKernel implements SmoothKernel {
  private final SmoothKernel inner;

  /** Wraps a kernel. */
  public ForwardingSmoothKernel(SmoothKernel inner) {
    this.inner = inner;
  }

  @Override
  public double value(double[] x) {
    return inner.value(x);
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    return inner.valueAndGradient(x, gradient);
  }

  @Override
  public Optional<Quadratic> quadratic() {
    return inner.quadratic();
  }

  @Override
  public Optional<DiagonalHessian> diagonalHessian() {
    return inner.diagonalHessian();
  }

  @Override
  public Optional<HessianBlocks> hessianBlocks() {
    return inner.hessianBlocks();
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return inner.conjugate();
  }

  @Override
  public Optional<ProxKernel> asProx() {
    return inner.asProx();
  }
}
