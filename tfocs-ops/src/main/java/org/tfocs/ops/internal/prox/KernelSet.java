package org.tfocs.ops.internal.prox;

import org.tfocs.api.Indicator;
import org.tfocs.api.KernelFactory;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.KernelProx;

/** A set that writes only its kernel. */
@FunctionalInterface
public interface KernelSet extends KernelProx, Indicator {
  /** Returns the set with these kernels. */
  static Indicator of(KernelFactory<ProxKernel> kernels) {
    return (KernelSet) kernels::bind;
  }
}
