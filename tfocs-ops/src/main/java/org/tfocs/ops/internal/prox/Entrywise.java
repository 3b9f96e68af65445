package org.tfocs.ops.internal.prox;

import java.util.Optional;
import org.tfocs.api.Separable;

/** h(x) = Σ hᵢ(xᵢ), from the value and prox of one entry. */
public abstract class Entrywise implements ConjugateKernel, Separable {
  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += value(i, x[i]);
    }
    return sum;
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    for (int i = 0; i < v.length; i++) {
      out[i] = prox(i, v[i], step);
    }
  }

  @Override
  public final Optional<Separable> separable() {
    return Optional.of(this);
  }
}
