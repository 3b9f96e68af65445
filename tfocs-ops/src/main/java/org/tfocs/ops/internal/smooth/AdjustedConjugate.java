package org.tfocs.ops.internal.smooth;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;

/**
 * The conjugate of w·f(sx + b) + ⟨c, x⟩ + d, which is w·f*(u) − w⟨b, u⟩ − d at u = (y − c)/(ws).
 */
final class AdjustedConjugate implements Conjugate {
  private final Conjugate inner;
  private final double weight;
  private final double stretch;
  private final double[] offset;
  private final double[] slope;
  private final double constant;
  private final double[] argument;

  private AdjustedConjugate(Conjugate inner, double w, double s, double[] b, double[] c, double d) {
    this.inner = inner;
    this.weight = w;
    this.stretch = s;
    this.offset = b;
    this.slope = c;
    this.constant = d;
    this.argument = new double[b.length];
  }

  /** Returns the conjugate of w·f(sx + b), for w > 0 and s ≠ 0. */
  static Optional<Conjugate> ofScaled(SmoothKernel f, double w, double s, double[] b) {
    return f.conjugate().map(c -> new AdjustedConjugate(c, w, s, b, new double[b.length], 0));
  }

  /** Returns the conjugate of f(x) + ⟨c, x⟩ + d. */
  static Optional<Conjugate> ofTilted(SmoothKernel f, double[] c, double d) {
    return f.conjugate().map(g -> new AdjustedConjugate(g, 1, 1, new double[c.length], c, d));
  }

  private double[] inward(double[] y) {
    for (int i = 0; i < y.length; i++) {
      argument[i] = (y[i] - slope[i]) / weight / stretch;
    }
    return argument;
  }

  @Override
  public double value(double[] y) {
    return weight * (inner.value(inward(y)) - Vectors.dot(offset, argument)) - constant;
  }

  @Override
  public double feasibleScale(double[] y) {
    return Vectors.maxAbs(slope) == 0
        ? inner.feasibleScale(inward(y))
        : Conjugate.super.feasibleScale(y);
  }
}
