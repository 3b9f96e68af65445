package org.tfocs.internal.workingset;

/**
 * When a solve on the working set ends: at the violation {@code target}, or at the looser {@code
 * enough} once the work done has passed {@code patience}.
 */
record Goal(double target, double enough, double patience) {
  /** Returns the violation at which to stop now. */
  double at(Work work) {
    return work.done() >= patience ? Math.max(target, enough) : target;
  }
}
