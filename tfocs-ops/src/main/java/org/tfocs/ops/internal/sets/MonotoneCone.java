package org.tfocs.ops.internal.sets;

import org.tfocs.ops.internal.search.Isotonic;

/** The cone x₁ ≤ … ≤ xₙ. */
public final class MonotoneCone extends Cone {
  private final Isotonic isotonic;

  /** Creates the cone in this many entries. */
  public MonotoneCone(int size) {
    super(size);
    isotonic = new Isotonic(size);
  }

  @Override
  void project(double[] x) {
    isotonic.fit(x, x.length);
  }
}
