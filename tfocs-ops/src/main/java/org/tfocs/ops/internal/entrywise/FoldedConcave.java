package org.tfocs.ops.internal.entrywise;

import org.tfocs.ops.internal.prox.Entrywise;

/** h(x) = Σ p(abs(xᵢ)) for a concave p with p(0) = 0. The prox is global, and 0 on a tie. */
abstract class FoldedConcave extends Entrywise {
  /** Returns p at a magnitude above 0. */
  abstract double penalty(double magnitude);

  /** Returns the prox of a magnitude. */
  abstract double shrink(double magnitude, double step);

  @Override
  public final double value(int i, double x) {
    return x == 0 || Double.isNaN(x) ? Math.abs(x) : penalty(Math.abs(x));
  }

  @Override
  public final double prox(int i, double v, double step) {
    return Math.copySign(shrink(Math.abs(v), step), v) + 0.0;
  }

  @Override
  public final boolean isConvex() {
    return false;
  }
}
