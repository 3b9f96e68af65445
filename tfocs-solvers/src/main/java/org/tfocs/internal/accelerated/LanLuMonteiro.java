package org.tfocs.internal.accelerated;

/**
 * Lan, Lu and Monteiro (2011).
 *
 * <pre>
 * z⁺ = prox(z − ∇g(y) / (θL), step 1 / (θL))
 * x⁺ = prox(y − ∇g(y) / L, step 1 / L)</pre>
 */
final class LanLuMonteiro implements Scheme {
  @Override
  public void advance(Trial trial) {
    trial.proxGradient(trial.anchor(), trial.longStep(), trial.nextZ);
    trial.descend();
  }
}
