package org.tfocs.benchmarks;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.internal.linalg.HeapProducts;
import org.tfocs.ops.internal.linalg.Lapack;

/** The two large problems with constraints: matrix decomposition and basis pursuit. */
final class SplittingTable {
  private static final int ROWS = 500;
  private static final int COLUMNS = 1000;
  private static final int RANK = 4;

  /** The iterations, each with a full SVD, of Parikh and Boyd's ADMM ("Proximal Algorithms"). */
  private static final int PUBLISHED_SVDS = 42;

  private SplittingTable() {}

  /** Their problem: 5% of entries spiked by up to 10, noise 0.01, weights 0.15 of the largest. */
  static void printDecomposition(Suite suite) {
    Random random = new Random(1);
    double[] m = new double[ROWS * COLUMNS];
    HeapProducts.multiply(
        false,
        false,
        ROWS,
        COLUMNS,
        RANK,
        gaussian(random, ROWS * RANK),
        gaussian(random, RANK * COLUMNS),
        m);
    Arrays.setAll(
        m,
        k ->
            m[k]
                + (random.nextInt(20) == 0 ? random.nextDouble(-10, 10) : 0)
                + 0.01 * random.nextGaussian());
    INDArray matrix = Nd.create(m, ROWS, COLUMNS);
    double sparsity = 0.15 * Vectors.maxAbs(m);
    double lowRank = 0.15 * Prox.spectral(1).value(matrix);
    Problem problem =
        Models.matrixDecomposition(
            matrix, Prox.halfSquaredNorm(1), Prox.l1(sparsity), Prox.nuclear(lowRank));

    double optimum = problem.solve(Options.defaults().withTolerance(1e-9)).objective();
    Options loosest =
        Rule.loosest(
            "matrix decomposition",
            Options.defaults(),
            options -> {
              Result result = problem.solve(options);
              return result.converged()
                  && Math.abs(result.objective() - optimum) <= 1e-6 * optimum
                  && result.violation() <= 1e-6 * Vectors.norm(m);
            });
    Lapack lapack = new Lapack();
    double[] u = new double[ROWS * ROWS];
    double[] sigma = new double[ROWS];
    double[] vt = new double[ROWS * COLUMNS];
    double svds =
        PUBLISHED_SVDS * suite.rule.seconds(() -> lapack.svd(ROWS, COLUMNS, m, u, sigma, vt));

    Table table =
        new Table(
            "Matrix decomposition, 500 × 1000",
            "accuracy",
            "iterations",
            "seconds",
            "42 SVDs",
            "ratio");
    for (Options options : new Options[] {loosest, Options.defaults()}) {
      double seconds = suite.rule.seconds(() -> problem.solve(options));
      table.row(
          options.tolerance() > 1e-8 ? "within 1e-6" : "default tolerance",
          problem.solve(options).iterations(),
          seconds,
          svds,
          seconds / svds);
    }
  }

  /** One entry in 200 is not zero, and one DCT coefficient in 8 is kept. Each is run once. */
  static void printPursuit() {
    Table table =
        new Table(
            "Basis pursuit from a subsampled DCT",
            "n",
            "status",
            "iterations",
            "largest error",
            "seconds",
            "live bytes / n");
    for (int n : new int[] {100_000, 1_000_000}) {
      Random random = new Random(1);
      double[] signal = new double[n];
      Arrays.setAll(signal, j -> random.nextInt(200) == 0 ? random.nextGaussian() : 0);
      int[] kept = IntStream.range(0, n).filter(i -> random.nextInt(8) == 0).toArray();
      AffineMap a = Affine.compose(Affine.subsample(new long[] {n}, kept), Affine.dct(n));
      Problem problem = Models.basisPursuit(a, a.apply(Nd.create(signal, n)));
      long bytes = LiveMemory.peak(40, options -> problem.solve(options.withMaxIterations(50)));
      Result result = problem.solve();
      double[] error = Nd.read("x", result.x());
      Vectors.addScaled(error, -1, signal, error);
      table.row(
          n,
          result.status(),
          result.iterations(),
          Vectors.maxAbs(error),
          result.elapsed().toMillis() / 1e3,
          bytes / n);
    }
  }

  private static double[] gaussian(Random random, int length) {
    return IntStream.range(0, length).mapToDouble(i -> random.nextGaussian()).toArray();
  }
}
