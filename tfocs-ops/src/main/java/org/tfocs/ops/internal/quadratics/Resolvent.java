package org.tfocs.ops.internal.quadratics;

/** Solves (I / step + G)z = r for one positive semidefinite G, at any step. */
interface Resolvent {
  /** Replaces r with z. A residual of norm {@code negligible} is as good as none. */
  void solve(double[] r, double step, double negligible);
}
