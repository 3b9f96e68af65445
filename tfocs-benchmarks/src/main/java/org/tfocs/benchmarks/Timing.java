package org.tfocs.benchmarks;

import picocli.CommandLine.Option;

/** The options of the benchmarks that time random problems beside their peers. */
final class Timing {
  @Option(names = "--seed", description = "The seed of the random problems (${DEFAULT-VALUE}).")
  int seed = 1;

  @Option(
      names = "--reuse",
      description = "Take the peers' times from an earlier run, if there are any.")
  boolean reuse;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "The longest wait for the JIT before a timing (${DEFAULT-VALUE}).")
  private double warmUp = 5;

  Rule rule() {
    return new Rule(warmUp);
  }
}
