package org.tfocs.internal.workingset;

/**
 * The quadratic q(d) = ⟨g, d⟩ + ½⟨d, Gd⟩ that stands for the loss on the working set, with a
 * current d that is moved one position at a time.
 */
interface QuadraticModel {
  /** Sets g, and d = 0. */
  void restart(double[] gradient);

  /** Returns ∂q at the current d. */
  double partialDerivative(int position);

  /** Adds to one entry of d. */
  void move(int position, double change);

  /** Adds to d unless q would rise by more than this, and returns whether it did. */
  default boolean tryMove(double[] change, double mostRise) {
    double before = directionalDerivative(change);
    moveAll(1, change);
    if ((before + directionalDerivative(change)) / 2 <= mostRise) {
      return true;
    }
    moveAll(-1, change);
    return false;
  }

  private double directionalDerivative(double[] change) {
    double sum = 0;
    for (int at = 0; at < change.length; at++) {
      sum += change[at] == 0 ? 0 : change[at] * partialDerivative(at);
    }
    return sum;
  }

  private void moveAll(double sign, double[] change) {
    for (int at = 0; at < change.length; at++) {
      if (change[at] != 0) {
        move(at, sign * change[at]);
      }
    }
  }

  /** Hears that a sweep has ended, and returns false if it has no digits left for another. */
  default boolean endSweep() {
    return true;
  }

  /** Returns an entry of G's diagonal. */
  double diagonal(int position);

  /** Returns G's diagonal block on these positions, or a matrix that bounds it from above. */
  default double[][] block(int from, int to) {
    double[][] block = new double[to - from][to - from];
    for (int k = 0; k < block.length; k++) {
      block[k][k] = block.length * diagonal(from + k);
    }
    return block;
  }

  /** Returns the work of a sweep that takes this many slopes and moves. */
  double sweepCost(int visits, int moves);
}
