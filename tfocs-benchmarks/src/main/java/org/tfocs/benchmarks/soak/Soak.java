package org.tfocs.benchmarks.soak;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.bytedeco.javacpp.Pointer;
import org.tfocs.Options;
import org.tfocs.Result;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Solves problems with known answers from many threads, and watches the resident memory. */
@Command(
    name = "benchmark soak",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = "Fails if an answer is wrong, or if resident memory keeps growing.")
public final class Soak implements Callable<Integer> {
  private static final int STAGES = 10;

  /** The share by which the second half's peak may pass the first half's. */
  private static final double GROWTH = 0.1;

  @Option(names = "--solves", description = "Solves in all.")
  private int solves = 100_000;

  @Option(names = "--threads", description = "Threads that solve at once.")
  private int threads = 8;

  @Option(names = "--allocating", description = "One solve in this many has INDArray operators.")
  private int allocating = 20;

  private Soak() {}

  /** Runs the soak, and exits with 0 if it passes. */
  public static void main(String[] args) {
    System.exit(new CommandLine(new Soak()).execute(args));
  }

  @Override
  public Integer call() throws InterruptedException, ExecutionException {
    List<Scenario> builtIn = new ArrayList<>(Scenario.onMatrix(new KnownAnswer(24, 8)));
    builtIn.add(Scenario.spectral());
    Scenario small = Scenario.allocating(10);
    Scenario large = Scenario.allocating(50_000);
    IntFunction<Scenario> mix =
        i ->
            i % allocating > 0
                ? builtIn.get((i - i / allocating) % builtIn.size())
                : i / allocating % 10 > 0 ? small : large;
    System.out.println("| solves | seconds | peak resident MB |\n| --- | --- | --- |");
    long began = System.nanoTime();
    long[] peaks = new long[2];
    for (int stage = 1; stage <= STAGES; stage++) {
      long peak = peakWhileSolving(mix, solves / STAGES, threads) >> 20;
      int half = stage > STAGES / 2 ? 1 : 0;
      peaks[half] = Math.max(peaks[half], peak);
      System.out.printf(
          "| %d | %.0f | %d |%n", solves / STAGES * stage, (System.nanoTime() - began) / 1e9, peak);
    }
    boolean flat = peaks[1] <= peaks[0] * (1 + GROWTH);
    System.out.printf(
        "%nEvery answer is right. Memory %s: %d MB in the first half, %d MB in the second.%n",
        flat ? "is flat" : "GROWS", peaks[0], peaks[1]);
    return flat ? 0 : 1;
  }

  /**
   * Returns the most bytes that were resident at the end of a solve.
   *
   * @throws ExecutionException if an answer is wrong
   */
  static long peakWhileSolving(IntFunction<Scenario> mix, int solves, int threads)
      throws InterruptedException, ExecutionException {
    AtomicInteger next = new AtomicInteger();
    Callable<Long> worker =
        () -> {
          long peak = 0;
          for (int i = next.getAndIncrement(); i < solves; i = next.getAndIncrement()) {
            Scenario scenario = mix.apply(i);
            Result result = scenario.solve(Parts.AS_GIVEN, Options.defaults());
            if (!scenario.isRight(result)) {
              throw new IllegalStateException(scenario + " is wrong: " + result);
            }
            peak = Math.max(peak, Pointer.physicalBytes());
          }
          return peak;
        };
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      long peak = 0;
      for (Future<Long> done : pool.invokeAll(Collections.nCopies(threads, worker))) {
        peak = Math.max(peak, done.get());
      }
      return peak;
    } finally {
      pool.shutdown();
    }
  }
}
