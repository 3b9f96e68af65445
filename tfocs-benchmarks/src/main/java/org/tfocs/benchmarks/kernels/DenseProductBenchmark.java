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
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Nd;
import org.tfocs.ops.internal.matrices.DenseMatrix;

/** Products with a square dense matrix, on a full vector and on one that is 99% zeros. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init")
public class DenseProductBenchmark {
  @Param({"8", "100", "2000"})
  int size;

  private MapKernel kernel;
  private double[] full;
  private double[] mostlyZero;
  private double[] out;

  @Setup
  public void bind() {
    Random random = new Random(1);
    kernel =
        new DenseMatrix(Nd.create(random.doubles((long) size * size).toArray(), size, size))
            .kernel();
    full = random.doubles(size).toArray();
    mostlyZero = new double[size];
    Arrays.setAll(mostlyZero, j -> j % 100 == 0 ? full[j] : 0);
    out = new double[size];
  }

  @Benchmark
  public double[] forward() {
    kernel.forward(full, out);
    return out;
  }

  @Benchmark
  public double[] forwardOfMostlyZeros() {
    kernel.forward(mostlyZero, out);
    return out;
  }

  @Benchmark
  public double[] adjoint() {
    kernel.adjoint(full, out);
    return out;
  }
}
