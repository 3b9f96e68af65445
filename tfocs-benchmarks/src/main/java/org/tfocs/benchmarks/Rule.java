package org.tfocs.benchmarks;

import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tfocs.Options;

/**
 * How every solver is timed: warm, at its loosest accurate tolerance, as the median of several
 * runs.
 */
record Rule(double warmUpSeconds) {
  private static final int RUNS = 7;

  /** Returns the options at the loosest power of ten that passes a test of accuracy. */
  static Options loosest(String name, Options options, Predicate<Options> isAccurate) {
    return IntStream.rangeClosed(2, 10)
        .mapToObj(digits -> options.withTolerance(Math.pow(10, -digits)))
        .filter(isAccurate)
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException("no tolerance reaches the optimum of " + name));
  }

  /** Returns the median seconds of seven runs, or of as many as fill a fifth of the warm-up. */
  double seconds(Runnable run) {
    repeat(run, 1, warmUpSeconds);
    double[] times = repeat(run, RUNS, warmUpSeconds / 5);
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
