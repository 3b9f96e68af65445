package org.tfocs.api;

import java.io.Serializable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.ArrayProxKernel;
import org.tfocs.api.internal.KernelProx;
import org.tfocs.api.internal.LambdaProx;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Require;

/**
 * A function h known by its proximity operator. A solver hands it DOUBLE arrays, which it may
 * return but not keep or change.
 */
public interface ProxFunction extends Serializable {
  /**
   * Returns h(x), which is +∞ outside the domain.
   *
   * @throws IllegalArgumentException if the function does not take x's shape
   * @throws UnsupportedOperationException if only the prox is known, as for some conjugates
   */
  double value(INDArray x);

  /**
   * Returns argmin h(x) + ‖x − v‖² / (2 step), shaped like v.
   *
   * @throws IllegalArgumentException from a built-in function, if v is not finite or not of a shape
   *     that it takes, or the step is not positive and finite
   */
  INDArray prox(INDArray v, double step);

  /**
   * Writes the prox into {@code out}, which may be {@code v}.
   *
   * @throws IllegalArgumentException if {@code out} has another shape, or is not of a floating type
   */
  default void prox(INDArray v, double step, INDArray out) {
    Nd.write("out", Nd.read("the prox", prox(v, step)), Nd.shape("v", v), out);
  }

  /**
   * Binds this function to a shape. The default calls the {@code INDArray} methods.
   *
   * @throws IllegalArgumentException if the function does not take that shape
   */
  default ProxKernel kernel(long[] shape) {
    return new ArrayProxKernel(this, shape);
  }

  /** Returns the function with this value and prox. */
  static ProxFunction of(ScalarFunction value, Operator prox) {
    return new LambdaProx(Require.present("value", value), Require.present("prox", prox));
  }

  /** Returns the function whose {@code INDArray} methods all go through these kernels. */
  static ProxFunction ofKernel(KernelFactory<ProxKernel> kernels) {
    Require.present("kernels", kernels);
    return (KernelProx) shape -> Require.present("the kernel", kernels.bind(shape));
  }

  /** A proximity operator, as a lambda. */
  @FunctionalInterface
  interface Operator extends Serializable {
    /** Returns argmin h(x) + ‖x − v‖² / (2 step). */
    INDArray apply(INDArray v, double step);
  }
}
