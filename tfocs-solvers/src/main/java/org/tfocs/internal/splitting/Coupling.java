package org.tfocs.internal.splitting;

/** The half of ADMM that ties its blocks together. */
interface Coupling {
  /** Replaces the stacked (x, w₁, w₂, …) with its prox. */
  void prox(double[] stacked, double step);
}
