package org.tfocs.ops.internal.losses;

/** The term that the conjugates of exponential losses are made of. */
final class Entropy {
  private Entropy() {}

  /** Returns p log p, which is 0 at 0. */
  static double term(double p) {
    return p == 0 ? 0 : p * Math.log(p);
  }
}
