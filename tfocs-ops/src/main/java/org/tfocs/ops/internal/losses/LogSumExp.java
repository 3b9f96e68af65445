package org.tfocs.ops.internal.losses;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.smooth.SmoothProx;

/** f(x) = σ log Σ exp(xᵢ/σ), whose conjugate is σ Σ pᵢ log pᵢ on the simplex. */
public final class LogSumExp implements SmoothKernel {
  private final double sigma;
  private final double[] shares;

  /** Binds the function to this many entries. */
  public LogSumExp(double sigma, int size) {
    this.sigma = sigma;
    this.shares = new double[size];
  }

  @Override
  public double value(double[] x) {
    return valueAndGradient(x, shares);
  }

  @Override
  public double valueAndGradient(double[] x, double[] gradient) {
    int top = Softmax.top(x, 0, x.length);
    return x[top] + sigma * Softmax.excess(x, 0, x.length, top, sigma, gradient);
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(p -> sigma * Softmax.negativeEntropy(p, 0, p.length));
  }

  @Override
  public Optional<ProxKernel> asProx() {
    return Optional.of(
        SmoothProx.of(
            this,
            (v, step, out) -> {
              Vectors.copy(v, out);
              Softmax.prox(out, 0, out.length, sigma, step);
            }));
  }
}
