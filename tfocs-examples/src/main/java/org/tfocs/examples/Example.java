package org.tfocs.examples;

/** A worked example: it solves a problem, prints and draws the result, and checks it. */
@FunctionalInterface
interface Example {
  void run(Report report);
}
