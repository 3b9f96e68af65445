package org.tfocs.internal;

import org.tfocs.Algorithm;
import org.tfocs.Route;
import org.tfocs.Status;
import org.tfocs.internal.certificate.Verdict;

/** How a run ended. */
public record Outcome(
    Status status,
    String message,
    Candidate point,
    Verdict verdict,
    int iterations,
    Route route,
    Algorithm algorithm) {

  /** Returns this outcome as reached by another route. */
  public Outcome via(Route other) {
    return new Outcome(status, message, point, verdict, iterations, other, algorithm);
  }

  /** Returns this outcome at another point. */
  Outcome at(Candidate other, Verdict there) {
    return new Outcome(status, message, other, there, iterations, route, algorithm);
  }

  /** Returns this outcome with another ending, after so many iterations in all. */
  Outcome ending(Status other, String why, int total) {
    return new Outcome(other, why, point, verdict, total, route, algorithm);
  }

  /** Returns this outcome with its point and objective as the user wrote them. */
  public Outcome reporting(Candidate written, double objective) {
    return new Outcome(
        status, message, written, verdict.withObjective(objective), iterations, route, algorithm);
  }
}
