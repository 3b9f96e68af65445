package org.tfocs.ops.internal.entrywise;

/** The minimax concave penalty: λ abs(x) − x²/(2γ) up to abs(x) = γλ, then γλ²/2. */
public final class Mcp extends FoldedConcave {
  private final double lambda;
  private final double gamma;

  /** Creates the penalty. */
  public Mcp(double lambda, double gamma) {
    this.lambda = lambda;
    this.gamma = gamma;
  }

  @Override
  double penalty(double magnitude) {
    double capped = Math.min(magnitude, gamma * lambda);
    return capped * (lambda - capped / (2 * gamma));
  }

  @Override
  double shrink(double magnitude, double step) {
    if (step >= gamma) {
      return magnitude <= lambda * Math.sqrt(step * gamma) ? 0 : magnitude;
    }
    return Math.min(magnitude, Math.max(magnitude - step * lambda, 0) * (gamma / (gamma - step)));
  }
}
