package org.tfocs.ops.internal.entrywise;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.ops.internal.losses.WrightOmega;
import org.tfocs.ops.internal.prox.Entrywise;

/** h(x) = λ Σ xᵢ log xᵢ, for λ &gt; 0. Its conjugate is λ Σ exp(yᵢ/λ − 1). */
public final class NegativeEntropy extends Entrywise {
  private final double lambda;

  /** Creates the function. */
  public NegativeEntropy(double lambda) {
    this.lambda = lambda;
  }

  @Override
  public double value(int i, double x) {
    if (x <= 0) {
      return x == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    return lambda * x * Math.log(x);
  }

  /** With t = step · λ, x + t log x = v − t. */
  @Override
  public double prox(int i, double v, double step) {
    double t = step * lambda;
    double z = v / t - 1 - Math.log(t);
    return Double.isFinite(z) ? t * WrightOmega.of(z) : Math.max(v, 0);
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new Exponential());
  }

  private final class Exponential extends Entrywise {
    @Override
    public double value(int i, double y) {
      return lambda * Math.exp(y / lambda - 1);
    }

    /** y = v − λw, where w + log w = v/λ − 1 + log(step/λ). */
    @Override
    public double prox(int i, double v, double step) {
      double shift = Math.log(step / lambda) - 1;
      double w = WrightOmega.of(v / lambda + shift);
      return w > 1 ? lambda * (Math.log(w) - shift) : v - lambda * w;
    }

    @Override
    public Optional<Conjugate> conjugate() {
      return Optional.of(NegativeEntropy.this);
    }
  }
}
