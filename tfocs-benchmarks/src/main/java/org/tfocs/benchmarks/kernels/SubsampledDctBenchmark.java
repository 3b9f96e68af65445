package org.tfocs.benchmarks.kernels;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jtransforms.dct.DoubleDCT_1D;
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
import org.tfocs.ops.Affine;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** A forward and an adjoint product with an eighth of a DCT's rows, beside JTransforms' own DCT. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init")
public class SubsampledDctBenchmark {
  @Param({"1000000", "1048576"})
  int size;

  private MapKernel kernel;
  private DoubleDCT_1D peer;
  private double[] signal;
  private double[] samples;

  @Setup
  public void bind() {
    ConcurrencyUtils.setNumberOfThreads(1);
    Random random = new Random(1);
    int[] rows = IntStream.range(0, size).filter(i -> random.nextInt(8) == 0).toArray();
    kernel = Affine.compose(Affine.subsample(new long[] {size}, rows), Affine.dct(size)).kernel();
    peer = new DoubleDCT_1D(size);
    signal = random.doubles(size).toArray();
    samples = new double[rows.length];
  }

  @Benchmark
  public double[] subsampled() {
    kernel.forward(signal, samples);
    kernel.adjoint(samples, signal);
    return signal;
  }

  @Benchmark
  public double[] jtransforms() {
    peer.forward(signal, true);
    peer.inverse(signal, true);
    return signal;
  }
}
