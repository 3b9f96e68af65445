package org.tfocs.internal.accelerated;

/**
 * Auslender and Teboulle (2006).
 *
 * <pre>
 * z⁺ = prox(z − ∇g(y) / (θL), step 1 / (θL))
 * x⁺ = (1 − θ)x + θz⁺</pre>
 */
final class AuslenderTeboulle implements Scheme {
  @Override
  public void advance(Trial trial) {
    trial.proxGradient(trial.anchor(), trial.longStep(), trial.nextZ);
    trial.average();
  }
}
