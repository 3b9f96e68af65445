package org.tfocs.internal.accelerated;

/** The proximal gradient method: x⁺ = prox(x − ∇g(x) / L, step 1 / L). */
final class ProximalGradient implements Scheme {
  @Override
  public void advance(Trial trial) {
    trial.descend();
    trial.nextZ.set(trial.nextX);
  }

  @Override
  public boolean hasMomentum() {
    return false;
  }
}
