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
import org.tfocs.ops.internal.linalg.HeapProducts;
import org.tfocs.ops.internal.linalg.Lapack;

/**
 * The nuclear prox of a 500 × 1000 matrix of rank 4 plus noise, beside its whole SVD. Two unrelated
 * matrices take turns, so that no call gains from the one before.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class NuclearProxBenchmark {
  private static final int ROWS = 500;
  private static final int COLUMNS = 1000;
  private static final int RANK = 4;

  /** The noise's singular values reach √500 + √1000 = 54, and the signal's are near 700. */
  private static final double THRESHOLD = 56;

  private final double[][] matrices = new double[2][ROWS * COLUMNS];
  private final double[] out = new double[ROWS * COLUMNS];
  private final double[] left = new double[ROWS * ROWS];
  private final double[] sigma = new double[ROWS];
  private final Lapack lapack = new Lapack();
  private final ProxKernel nuclear = Prox.nuclear(THRESHOLD).kernel(new long[] {ROWS, COLUMNS});

  private int calls;

  public NuclearProxBenchmark() {
    Random random = new Random(1);
    for (double[] v : matrices) {
      Arrays.setAll(left, i -> random.nextGaussian());
      Arrays.setAll(out, i -> random.nextGaussian());
      HeapProducts.multiply(false, false, ROWS, COLUMNS, RANK, left, out, v);
      Arrays.setAll(v, i -> v[i] + random.nextGaussian());
    }
  }

  @Benchmark
  public boolean dgesdd() {
    return lapack.svd(ROWS, COLUMNS, matrices[calls++ & 1], left, sigma, out);
  }

  @Benchmark
  public double[] nuclear() {
    nuclear.prox(matrices[calls++ & 1], 1, out);
    return out;
  }
}
