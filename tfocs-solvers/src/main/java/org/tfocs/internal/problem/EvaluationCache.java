package org.tfocs.internal.problem;

import java.util.Arrays;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.ForwardingSmoothKernel;
import org.tfocs.api.internal.Vectors;

/**
 * The user's smooth function, which does not repeat the gradient that it has just taken. As in a
 * {@link ProductCache}, only the kernel's own results are stored, under a copy of the exact input.
 */
final class EvaluationCache extends ForwardingSmoothKernel {
  private final SmoothKernel kernel;
  private final double[] lastInput;
  private final double[] lastGradient;
  private double lastValue = Double.NaN;

  private EvaluationCache(SmoothKernel kernel, int size) {
    super(kernel);
    this.kernel = kernel;
    lastInput = new double[size];
    lastGradient = new double[size];
  }

  /**
   * Wraps a kernel on so many entries, unless it is a quadratic, which commonly costs no more than
   * the copies.
   */
  static SmoothKernel around(SmoothKernel kernel, int size) {
    return kernel.quadratic().isPresent() ? kernel : new EvaluationCache(kernel, size);
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    if (Double.isFinite(lastValue) && Arrays.equals(x, lastInput)) {
      Vectors.copy(lastGradient, gradient);
      return lastValue;
    }
    lastValue = Double.NaN;
    Vectors.copy(x, lastInput);
    lastValue = kernel.valueAndGradient(x, gradient);
    Vectors.copy(gradient, lastGradient);
    return lastValue;
  }
}
