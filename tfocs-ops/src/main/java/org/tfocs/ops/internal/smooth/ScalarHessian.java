package org.tfocs.ops.internal.smooth;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.tfocs.api.DiagonalHessian;
import org.tfocs.api.Quadratic;
import org.tfocs.api.internal.Vectors;

/** The Hessian sI. */
record ScalarHessian(double multiple) implements Quadratic, DiagonalHessian {
  @Override
  public void hessianTimes(double[] d, double[] out) {
    Vectors.scale(multiple, d, out);
  }

  @Override
  public double curvature(double[] d) {
    return multiple == 0 ? 0 : multiple * Vectors.dot(d, d);
  }

  @Override
  public OptionalDouble identityMultiple() {
    return OptionalDouble.of(multiple);
  }

  @Override
  public void secondDerivatives(double[] x, double[] out) {
    Arrays.fill(out, multiple);
  }
}
