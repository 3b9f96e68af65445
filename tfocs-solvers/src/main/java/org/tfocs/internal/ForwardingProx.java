package org.tfocs.internal;

import org.tfocs.api.ProxKernel;

/** A kernel with another's value and traits. Its prox and capabilities are its own to give. */
public abstract class ForwardingProx implements ProxKernel {
  /** The wrapped kernel. */
  protected final ProxKernel inner;

  /** Wraps a kernel. */
  protected ForwardingProx(ProxKernel inner) {
    this.inner = inner;
  }

  @Override
  public double value(double[] x) {
    return inner.value(x);
  }

  @Override
  public boolean hasValue() {
    return inner.hasValue();
  }

  @Override
  public boolean isConvex() {
    return inner.isConvex();
  }

  @Override
  public boolean isIndicator() {
    return inner.isIndicator();
  }
}
