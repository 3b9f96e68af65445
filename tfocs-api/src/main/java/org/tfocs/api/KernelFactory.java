package org.tfocs.api;

import java.io.Serializable;

/**
 * A serializable lambda that makes a fresh kernel for each solve.
 *
 * @param <K> the kind of kernel
 */
@FunctionalInterface
public interface KernelFactory<K> extends Serializable {
  /**
   * Returns a kernel for arguments of this shape.
   *
   * @throws IllegalArgumentException if the operator does not take that shape
   */
  K bind(long[] shape);
}
