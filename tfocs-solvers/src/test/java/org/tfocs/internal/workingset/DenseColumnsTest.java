package org.tfocs.internal.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.times;
import static org.tfocs.Fixtures.transposeTimes;
import static org.tfocs.Fixtures.vector;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.Route;
import org.tfocs.Status;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Columns;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

/** Descent on the columns of a dense matrix, against plain products and optimality conditions. */
class DenseColumnsTest {
  private final Random random = new Random(5);

  @ParameterizedTest
  @CsvSource({"c, 70, 1", "f, 70, 1", "c, 2500, 1", "f, 2500, 1", "c, 70, 1e-60", "f, 70, 1e60"})
  void areRoundedStraightOutOfAStandardisedMatrix(char order, int rows, double unit) {
    int n = 300;
    double[][] a = gaussian(random, rows, n);
    double[] centres = gaussian(random, n);
    double[] scales = random.doubles(n, 0.5, 2).map(scale -> scale * unit).toArray();
    Columns columns =
        Affine.standardized(Affine.matrix(matrix(a).dup(order)), vector(centres), vector(scales))
            .kernel()
            .columns()
            .orElseThrow();
    int[] which = IntStream.range(0, n).filter(j -> j % 3 != 1).toArray();
    ColumnSubmatrix submatrix = new ColumnSubmatrix(rows).with(new int[0], which, columns);
    SinglePrecisionColumns rounded =
        new SinglePrecisionColumns(random.doubles(rows, 0.1, 3).toArray(), new FlopBudget());
    rounded.load(submatrix);
    // Only a column beyond the range of floats needs its copy.
    assertThat(submatrix.isCopied()).isEqualTo(unit != 1);

    double[] x = gaussian(random, which.length);
    double[] expected = new double[rows];
    Arrays.setAll(
        expected,
        i ->
            IntStream.range(0, x.length)
                .mapToDouble(k -> x[k] * (a[i][which[k]] - centres[which[k]]) / scales[which[k]])
                .sum());
    double[] product = new double[rows];
    rounded.forward(1, x, product);
    assertThat(product).containsExactly(expected, within(1e-5 * Vectors.maxAbs(expected)));
    submatrix.forward(x, product);
    assertThat(product).containsExactly(expected, within(1e-13 * Vectors.maxAbs(expected)));
  }

  @ParameterizedTest
  @CsvSource({"1, false", "4, false", "4, true", "16, false"})
  void giveAllTheDigitsOnEntriesAndSmallGroups(int size, boolean logistic) {
    int n = 1600;
    double[][] a = gaussian(random, 400, n);
    for (double[] row : a) {
      Arrays.setAll(row, j -> j == 1 ? row[0] : row[j] + (j == 0 ? 0 : 0.6 * row[j - 1]));
    }
    double[] b =
        Arrays.stream(a)
            .mapToDouble(row -> Math.signum(row[0] - row[50] + random.nextGaussian()))
            .toArray();
    int[][] groups =
        IntStream.range(0, n / size)
            .mapToObj(g -> IntStream.range(g * size, (g + 1) * size).toArray())
            .toArray(int[][]::new);
    SmoothFunction loss = logistic ? Smooth.logistic(vector(b)) : Smooth.halfSquaredNorm();
    AffineMap map = logistic ? Affine.matrix(a) : Affine.matrix(a).minus(b);
    double lambda = 9 * Math.sqrt(size);
    Result result =
        Tfocs.problem()
            .smooth(loss)
            .affine(map)
            .prox(Prox.groupL2(lambda, groups))
            .build()
            .solve(Options.defaults().withTolerance(1e-11));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.route()).isEqualTo(Route.WORKING_SET);
    double[] x = result.toArray();
    double[] gradient = transposeTimes(a, entries(loss.gradient(map.apply(result.x()))));
    for (int from = 0; from < n; from += size) {
      double[] own = Arrays.copyOfRange(x, from, from + size);
      double[] pull = Arrays.copyOfRange(gradient, from, from + size);
      if (Vectors.norm(own) == 0) {
        assertThat(Vectors.norm(pull)).isLessThan(lambda * (1 + 1e-9));
      } else {
        Vectors.scale(-lambda / Vectors.norm(own), own, own);
        assertThat(pull).containsExactly(own, within(1e-8 * lambda));
      }
    }
  }

  /** Cyclic sweeps circle on these columns, whose correlations are all near 0.8. */
  @Test
  void thatShareADirectionAreSweptInARandomOrder() {
    int rows = 600;
    int n = 150;
    double[][] columns = gaussian(random, n, rows);
    double[] common = gaussian(random, rows);
    Arrays.stream(columns).forEach(column -> Vectors.addScaled(column, 2, common, column));
    double[] planted = gaussian(random, n);
    double[] gradient = times(columns, transposeTimes(columns, planted));
    Vectors.scale(-1, gradient, gradient);
    WorkingSet set =
        WorkingSet.whole(
            which ->
                Arrays.stream(which).mapToObj(j -> Column.dense(columns[j])).toArray(Column[]::new),
            rows,
            n);
    FlopBudget flops = new FlopBudget();
    CoordinateDescent descent =
        new CoordinateDescent(
            set,
            BlockPenalty.finest(Prox.zero().kernel(new long[] {n}), n),
            new ColumnModel(set.submatrix, Vectors.filled(rows, 1)),
            flops);
    double[] x = new double[n];
    descent.restart(x, gradient);
    flops.allow(60 * descent.sweepCost());
    descent.descend(x, new InnerTolerance(0, 0, 0), () -> Double.POSITIVE_INFINITY);
    assertThat(Vectors.distance(x, planted)).isLessThan(0.02 * Vectors.norm(planted));
  }

  /** A solve's first products stand in for the check, though some of them skip entries. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "AT", "ADMM"})
  void thatAreNotFiniteAreRefusedWhateverTheFirstProductsAre(Algorithm algorithm) {
    for (char order : new char[] {'c', 'f'}) {
      for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
        double[][] entries = gaussian(random, 90, 30);
        entries[7][11] = bad;
        INDArray a = matrix(entries).dup(order);
        double[] one = new double[90];
        one[3] = 1;
        double[] allButOne = gaussian(random, 90);
        allButOne[7] = 0;
        for (double[] b : List.of(gaussian(random, 90), new double[90], one, allButOne)) {
          assertThatIllegalArgumentException()
              .isThrownBy(
                  () ->
                      Models.lasso(Affine.matrix(a), b, 1e3)
                          .solve(Options.defaults().withAlgorithm(algorithm)))
              .withMessage("the matrix must be finite, but has %s at [7, 11]", bad);
        }
      }
    }
  }
}
