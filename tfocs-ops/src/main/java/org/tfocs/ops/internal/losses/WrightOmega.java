package org.tfocs.ops.internal.losses;

/** The Wright omega function: the w > 0 with w + log w = z, which is Lambert's W of exp z. */
public final class WrightOmega {
  private static final int NEWTON_LIMIT = 20;

  private WrightOmega() {}

  /** Returns ω(z) to rounding, without forming exp z where that would overflow. */
  public static double of(double z) {
    if (z < -40 || z == Double.POSITIVE_INFINITY) {
      return Math.exp(z);
    }
    double w = z > 1 ? z - Math.log(z) : 1 / (1 + Math.exp(-z));
    for (int k = 0; k < NEWTON_LIMIT; k++) {
      double change = (z - w - Math.log(w)) / (1 + w);
      w += w * change;
      if (!(Math.abs(change) > 1e-9)) {
        break;
      }
    }
    return w;
  }
}
