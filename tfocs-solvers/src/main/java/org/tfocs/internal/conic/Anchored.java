package org.tfocs.internal.conic;

import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.ForwardingProx;

/** h(x) + (μ/2)‖x − centre‖², whose μ and centre a method may move. */
public final class Anchored extends ForwardingProx {
  final double[] centre;
  double mu;

  /** Adds the quadratic about a copy of the centre. */
  public Anchored(ProxKernel h, double mu, double[] centre) {
    super(h);
    this.mu = mu;
    this.centre = centre.clone();
  }

  @Override
  public double value(double[] x) {
    double distance = Vectors.distance(x, centre);
    return (inner.isIndicator() ? 0 : inner.value(x)) + mu / 2 * distance * distance;
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    double kept = 1 / (1 + mu * step);
    Vectors.combine(kept, v, mu * step * kept, centre, out);
    inner.prox(out, step * kept, out);
  }

  @Override
  public boolean isIndicator() {
    return false;
  }
}
