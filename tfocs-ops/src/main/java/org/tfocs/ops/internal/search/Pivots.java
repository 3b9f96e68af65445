package org.tfocs.ops.internal.search;

/** Pseudo-random pivots that repeat from one search to the next, so that answers do too. */
final class Pivots {
  private Pivots() {}

  /** Returns an index below {@code count} for this round of a search. */
  static int pick(int round, int count) {
    long bits = (round + 1L) * 0x9E3779B97F4A7C15L + count;
    bits = (bits ^ (bits >>> 31)) * 0xBF58476D1CE4E5B9L;
    return (int) ((bits >>> 33) % count);
  }
}
