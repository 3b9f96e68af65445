package org.tfocs.ops.internal.smooth;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Separable;
import org.tfocs.api.SmoothKernel;

/** A smooth function Σ fᵢ(xᵢ) as a prox kernel. */
public final class EntrywiseProx implements ProxKernel {
  private final SmoothKernel function;
  private final Separable terms;

  /** Joins a function to the proxes of its terms. */
  public EntrywiseProx(SmoothKernel function, Separable terms) {
    this.function = function;
    this.terms = terms;
  }

  @Override
  public double value(double[] x) {
    return function.value(x);
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    for (int i = 0; i < v.length; i++) {
      out[i] = terms.prox(i, v[i], step);
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return function.conjugate();
  }

  @Override
  public Optional<Separable> separable() {
    return Optional.of(terms);
  }
}
