package org.tfocs.internal.accelerated;

/**
 * Nesterov (1983) with a prox, which is Beck and Teboulle's FISTA (2009): with t = 1/θ, the next y
 * is x⁺ + (t − 1)/t⁺ · (x⁺ − x).
 *
 * <pre>
 * x⁺ = prox(y − ∇g(y) / L, step 1 / L)
 * z⁺ = x + (x⁺ − x) / θ</pre>
 */
final class Nesterov83 implements Scheme {
  @Override
  public void advance(Trial trial) {
    trial.descend();
    trial.nextZ.mix(trial.x, 1 / trial.theta, trial.nextX);
  }
}
