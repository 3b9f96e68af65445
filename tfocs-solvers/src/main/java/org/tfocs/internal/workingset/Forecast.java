package org.tfocs.internal.workingset;

/** Predicts, from the rate of the last few sweeps, the work that coordinate descent has left. */
final class Forecast {
  /** Sweeps over which a rate is taken: one round of extrapolation. */
  private static final int SPAN = 6;

  private final Work work;
  private final double start;
  private int sweeps;
  private double least = Double.POSITIVE_INFINITY;
  private double violationThen;
  private double workThen;
  private double nextViolation;
  private double nextWork;
  private double remaining;

  Forecast(Work work) {
    this.work = work;
    start = work.done();
  }

  /** Notes a sweep, and returns whether it is time to weigh the alternatives again. */
  boolean note(double violation, double target) {
    least = Math.min(least, violation);
    if (sweeps++ % SPAN != 1) {
      return false;
    }
    if (sweeps > SPAN) {
      double gained = Math.log(violationThen / least);
      remaining =
          gained > 0
              ? (work.done() - workThen) * Math.log(least / target) / gained
              : Double.POSITIVE_INFINITY;
    }
    // The violation falls unevenly, so each rate is taken over two spans.
    violationThen = sweeps > SPAN ? nextViolation : least;
    workThen = sweeps > SPAN ? nextWork : work.done();
    nextViolation = least;
    nextWork = work.done();
    return true;
  }

  /** Returns whether a technique at this price beats going on. A forecast alone is not trusted. */
  boolean favours(double price) {
    double spent = work.done() - start;
    return spent >= 2 * price || (spent >= price / 4 && remaining >= price);
  }
}
