package org.tfocs.benchmarks;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tfocs.Options;

/**
 * How every solver is timed: warm, at its loosest accurate tolerance, as the median of several
 * runs.
 */
record Rule(double longestWarmUp) {
  /** The seconds of a spell of runs. */
  private static final double SPELL = 0.5;

  /** The JVM is warm once its compiler takes under this share of a spell. */
  private static final double QUIET = 0.02;

  private static final int RUNS = 7;

  /** Returns the options at the loosest power of ten that passes a test of accuracy. */
  static Options loosest(String name, Options options, Predicate<Options> isAccurate) {
    return IntStream.rangeClosed(1, 10)
        .mapToObj(digits -> options.withTolerance(Math.pow(10, -digits)))
        .filter(isAccurate)
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException("no tolerance reaches the optimum of " + name));
  }

  /** Returns the median seconds of seven warm runs, or of as many as fill a spell. */
  double seconds(Runnable run) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    for (double spent = 0; spent < longestWarmUp; ) {
      long before = compiler.getTotalCompilationTime();
      double spell = Arrays.stream(repeat(run, 1, SPELL)).sum();
      spent += spell;
      if (spent > 2 * SPELL && compiler.getTotalCompilationTime() - before < 1e3 * QUIET * spell) {
        break;
      }
    }
    double[] times = repeat(run, RUNS, SPELL);
    Arrays.sort(times);
    return times[times.length / 2];
  }

  private static double[] repeat(Runnable run, int leastRuns, double leastSeconds) {
    DoubleStream.Builder times = DoubleStream.builder();
    double total = 0;
    for (int runs = 0; runs < leastRuns || total < leastSeconds; runs++) {
      long start = System.nanoTime();
      run.run();
      double seconds = (System.nanoTime() - start) / 1e9;
      times.add(seconds);
      total += seconds;
    }
    return times.build().toArray();
  }
}
