package org.tfocs.benchmarks;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.models.Models;

/** How a lasso's time grows with ten times the data, at the default tolerance. */
final class ScalingTable {
  private ScalingTable() {}

  static void print(Suite suite) {
    Table table = new Table("Scaling", "lasso", "ms", "ms at ten times the size", "growth");
    row(table, suite, "3,000 → 30,000 rows of 1,000 columns", size -> dense(3000 * size, 1000));
    row(
        table,
        suite,
        "1 → 10 million nonzeros in 20,000 × 100,000",
        size -> sparse(20_000, 100_000, 10 * size));
    row(
        table,
        suite,
        "5,000 → 50,000 rows of 50,000 columns, 0.4% nonzero",
        size -> sparse(5000 * size, 50_000, 20 * size));
  }

  private static void row(
      Table table, Suite suite, String name, java.util.function.IntFunction<Matrix> ofSize) {
    double small = seconds(suite, ofSize.apply(1));
    double large = seconds(suite, ofSize.apply(10));
    table.row(name, 1e3 * small, 1e3 * large, large / small);
  }

  /** A hundred true coefficients, a tenth as much noise as signal, and λ at 2% of its largest. */
  private static double seconds(Suite suite, Matrix a) {
    Random random = new Random(2);
    AffineMap map = a.map();
    double[] x = new double[Shapes.size(map.inputShape())];
    random.ints(100, 0, x.length).forEach(j -> x[j] = random.nextGaussian());
    double[] response = Nd.read("b", map.apply(Nd.create(x, x.length)));
    double noise = 0.1 * Vectors.norm(response) / Math.sqrt(response.length);
    Arrays.setAll(response, i -> response[i] + noise * random.nextGaussian());
    INDArray b = Nd.create(response, response.length);
    double weight = 0.02 * Vectors.maxAbs(Nd.read("Aᵀb", map.adjoint(b)));
    return suite.rule.seconds(
        () -> {
          if (!Models.lasso(a.map(), b, weight).solve().converged()) {
            throw new IllegalStateException("a lasso of the scaling table did not converge");
          }
        });
  }

  private static Matrix dense(int rows, int columns) {
    return new Matrix.Dense(
        Nd.create(
            new SplittableRandom(1).doubles((long) rows * columns, -1, 1).toArray(),
            rows,
            columns));
  }

  /** Each column has one entry in each of {@code perColumn} bands of rows. */
  private static Matrix sparse(int rows, int columns, int perColumn) {
    SplittableRandom random = new SplittableRandom(1);
    int entries = columns * perColumn;
    int band = rows / perColumn;
    int[] i =
        IntStream.range(0, entries).map(k -> k % perColumn * band + random.nextInt(band)).toArray();
    int[] j = IntStream.range(0, entries).map(k -> k / perColumn).toArray();
    return new Matrix.Sparse(rows, columns, i, j, random.doubles(entries, -1, 1).toArray(), false);
  }
}
