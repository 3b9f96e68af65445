package org.tfocs.ops.internal.prox;

import org.tfocs.api.ProxKernel;

/** A kernel made from another, which has a value, is convex and is a set where that one is. */
public abstract class DerivedKernel implements ProxKernel {
  /** The kernel that this one is made from. */
  protected final ProxKernel inner;

  /** Derives a kernel from this one. */
  protected DerivedKernel(ProxKernel inner) {
    this.inner = inner;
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
