package org.tfocs.internal.method;

import org.tfocs.api.internal.Vectors;

/**
 * The limited-memory BFGS estimate of an inverse Jacobian, from the last pairs of a step s and the
 * change y that it made.
 */
public final class Lbfgs {
  private final double[][] steps;
  private final double[][] changes;
  private final double[] products;
  private final double[] weights;
  private final boolean startsLong;
  private int seen;

  /**
   * Creates a memory of as many pairs as a few products cost, which for a short vector is the whole
   * history.
   *
   * @param isGradient whether y is the change of a gradient, whose steps a search on values can cut
   *     short
   */
  public Lbfgs(int size, boolean isGradient) {
    int memory = Math.max(10, Math.min(400, 40_000 / size));
    startsLong = isGradient && memory >= size;
    steps = new double[memory][0];
    changes = new double[memory][0];
    products = new double[memory];
    weights = new double[memory];
  }

  /** Returns whether it holds no pair. */
  public boolean isEmpty() {
    return seen == 0;
  }

  /** Forgets every pair. */
  public void reset() {
    seen = 0;
  }

  /** Keeps a copy of a pair, unless its curvature is too near 0 to keep the estimate definite. */
  public void add(double[] s, double[] y) {
    double product = Vectors.dot(s, y);
    if (product > 1e-12 * Vectors.norm(s) * Vectors.norm(y) && product < Double.POSITIVE_INFINITY) {
      int slot = seen++ % steps.length;
      if (steps[slot].length == 0) {
        steps[slot] = new double[s.length];
        changes[slot] = new double[s.length];
      }
      Vectors.copy(s, steps[slot]);
      Vectors.copy(y, changes[slot]);
      products[slot] = product;
    }
  }

  /** Replaces v with the estimate times v, by the two-loop recursion. It must hold a pair. */
  public void multiply(double[] v) {
    int oldest = Math.max(0, seen - steps.length);
    for (int k = seen - 1; k >= oldest; k--) {
      int slot = k % steps.length;
      weights[slot] = Vectors.dot(steps[slot], v) / products[slot];
      Vectors.addScaled(v, -weights[slot], changes[slot], v);
    }
    int last = (seen - 1) % steps.length;
    Vectors.scale(firstEstimate(oldest, last), v, v);
    for (int k = oldest; k < seen; k++) {
      int slot = k % steps.length;
      Vectors.addScaled(
          v, weights[slot] - Vectors.dot(changes[slot], v) / products[slot], steps[slot], v);
    }
  }

  /**
   * Returns the multiple of I that the pairs correct. BFGS mends too long a step much sooner than
   * too short a one (Powell, 1986), so with pairs enough for every direction it starts from the
   * least curvature met.
   */
  private double firstEstimate(int oldest, int last) {
    double estimate = products[last] / Vectors.dot(changes[last], changes[last]);
    for (int k = oldest; k < seen && startsLong; k++) {
      int slot = k % steps.length;
      estimate = Math.max(estimate, Vectors.dot(steps[slot], steps[slot]) / products[slot]);
    }
    return estimate;
  }
}
