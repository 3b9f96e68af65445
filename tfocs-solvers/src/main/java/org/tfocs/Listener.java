package org.tfocs;

/** Sees each iteration, on the thread that called the solver. */
@FunctionalInterface
public interface Listener {
  /** Returns true to go on, or false to end the run with {@link Status#STOPPED}. */
  boolean onIteration(Progress progress);
}
