package org.tfocs.ops.internal.entrywise;

/** h(x) = λ times the number of nonzero entries. Its prox is a hard threshold at √(2 step λ). */
public final class L0 extends FoldedConcave {
  private final double lambda;

  /** Creates the penalty. */
  public L0(double lambda) {
    this.lambda = lambda;
  }

  @Override
  double penalty(double magnitude) {
    return lambda;
  }

  @Override
  double shrink(double magnitude, double step) {
    return magnitude <= Math.sqrt(2 * step * lambda) ? 0 : magnitude;
  }
}
