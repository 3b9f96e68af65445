package org.tfocs.benchmarks.kernels;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.tfocs.api.ProxKernel;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;

/** Prox kernels on a million Gaussian entries, beside a copy and a sort of them. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class VectorProxBenchmark {
  private static final int SIZE = 1_000_000;
  private static final long[] SHAPE = {SIZE};

  private final double[] v = new double[SIZE];
  private final double[] out = new double[SIZE];
  private final ProxKernel l1 = Prox.l1(0.5).kernel(SHAPE);
  private final ProxKernel box = Sets.box(-0.5, 1).kernel(SHAPE);
  private final ProxKernel simplex = Sets.simplex(1).kernel(SHAPE);
  private final ProxKernel l1Ball = Sets.l1Ball(1).kernel(SHAPE);

  // These two keep about a third and a half of the entries, where the others keep a handful.
  private final ProxKernel wideSimplex = Sets.simplex(0.2 * SIZE).kernel(SHAPE);
  private final ProxKernel wideL1Ball = Sets.l1Ball(0.3 * SIZE).kernel(SHAPE);

  public VectorProxBenchmark() {
    Random random = new Random(1);
    Arrays.setAll(v, i -> random.nextGaussian());
  }

  private double[] run(ProxKernel kernel) {
    kernel.prox(v, 1, out);
    return out;
  }

  @Benchmark
  public double[] copy() {
    System.arraycopy(v, 0, out, 0, SIZE);
    return out;
  }

  @Benchmark
  public double[] sort() {
    Arrays.sort(copy());
    return out;
  }

  @Benchmark
  public double[] softThreshold() {
    return run(l1);
  }

  @Benchmark
  public double[] box() {
    return run(box);
  }

  @Benchmark
  public double[] simplex() {
    return run(simplex);
  }

  @Benchmark
  public double[] wideSimplex() {
    return run(wideSimplex);
  }

  @Benchmark
  public double[] l1Ball() {
    return run(l1Ball);
  }

  @Benchmark
  public double[] wideL1Ball() {
    return run(wideL1Ball);
  }
}
