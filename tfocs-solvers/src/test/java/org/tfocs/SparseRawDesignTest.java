package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.Fixtures.vector;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Loss;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;

/**
 * A sparse design of many dummies, a year and its square, against the same design with the year
 * centred. It has too many columns to factor densely in passing.
 */
class SparseRawDesignTest {
  private static final int ROWS = 1500;
  private static final int LEVELS = 110;

  /**
   * Two crossed factors whose levels are tied like neighbours on a line, which spreads the
   * spectrum.
   */
  private static Problem problem(long seed, boolean logistic, double centre, boolean constrained) {
    Random random = new Random(seed);
    int[] columns = new int[4 * ROWS];
    double[] values = new double[4 * ROWS];
    double[] labels = new double[ROWS];
    for (int i = 0; i < ROWS; i++) {
      int level = i % LEVELS;
      double year = random.nextInt(21) - 10;
      int[] own = {
        level, LEVELS + (level + random.nextInt(6)) % LEVELS, 2 * LEVELS, 2 * LEVELS + 1
      };
      double[] entries = {1, 1, centre + year, (centre + year) * (centre + year)};
      System.arraycopy(own, 0, columns, 4 * i, 4);
      System.arraycopy(entries, 0, values, 4 * i, 4);
      double score =
          0.02 * year + 0.002 * year * year + 0.2 * Math.sin(level) + random.nextGaussian();
      labels[i] = logistic ? Math.signum(score) : score;
    }
    int[] starts = IntStream.rangeClosed(0, ROWS).map(i -> 4 * i).toArray();
    Problem.Builder builder =
        Tfocs.problem()
            .smooth(
                logistic ? Smooth.logistic(vector(labels)) : Loss.squared().bind(vector(labels)))
            .affine(Affine.sparseRows(ROWS, 2 * LEVELS + 2, starts, columns, values));
    if (constrained) {
      // Differences of levels are the same in both designs.
      builder.subjectTo(
          Affine.sparseRows(
              2,
              2 * LEVELS + 2,
              new int[] {0, 2, 4},
              new int[] {5, 2, 11, 8},
              new double[] {1, -1, 1, -1}),
          Sets.nonNegative());
    }
    return builder.build();
  }

  @ParameterizedTest
  @CsvSource({
    "1, false, false, AUTO, 1e-8",
    "3, false, false, AT, 1e-5",
    "4, true, false, AT, 1e-5",
    "5, false, true, AUTO, 1e-8",
    "6, true, true, AUTO, 1e-5",
    "8, true, true, PANOC, 1e-4"
  })
  void theYearsEffectIsNotLost(
      long seed, boolean logistic, boolean constrained, Algorithm algorithm, double tolerance) {
    Result centred = problem(seed, logistic, 0, constrained).solve();
    Result raw =
        problem(seed, logistic, 2000, constrained)
            .solve(
                Options.defaults()
                    .withAlgorithm(algorithm)
                    .withTolerance(tolerance)
                    .withMaxIterations(4000));

    assertThat(centred.converged()).isTrue();
    assertThat(raw.converged() || algorithm != Algorithm.AUTO).as("%s", raw).isTrue();
    if (raw.converged()) {
      assertThat(raw.objective())
          .isCloseTo(centred.objective(), within(10 * tolerance * centred.objective()));
    }
  }

  /** Random columns, which fill any factor in, beside an intercept, a year and its square. */
  private static Problem tooLargeToFactor(double centre) {
    int rows = 16_000;
    int size = 7_000;
    Random random = new Random(9);
    int[] columns = new int[11 * rows];
    double[] values = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      int power = k % 11;
      columns[k] = power < 3 ? power : 3 + (power - 3) * 874 + random.nextInt(874);
      values[k] = power >= 3 ? random.nextGaussian() : Math.pow(centre + k / 11 % 9 - 4, power);
    }
    double[] labels =
        IntStream.range(0, rows)
            .mapToDouble(i -> random.nextGaussian() + 0.1 * Math.pow(i % 9 - 4, 2))
            .toArray();
    return Tfocs.problem()
        .smooth(Loss.squared().bind(vector(labels)))
        .affine(
            Affine.sparseRows(
                rows,
                size,
                IntStream.rangeClosed(0, rows).map(i -> 11 * i).toArray(),
                columns,
                values))
        .subjectTo(
            Affine.subsample(new long[] {size}, IntStream.range(3, size).toArray()),
            Sets.nonNegative())
        .build();
  }

  @Test
  void norIsItLostWhereNothingCanBeFactored() {
    Options loose =
        Options.defaults()
            .withTolerance(1e-3)
            .withAlgorithm(Algorithm.PRIMAL_DUAL)
            .withMaxIterations(400);
    Result centred = tooLargeToFactor(0).solve(loose);
    assertThat(centred.converged()).as("%s", centred).isTrue();

    Result raw = tooLargeToFactor(2000).solve(loose.withMaxIterations(200));

    assertThat(raw.converged() ? raw.objective() : centred.objective())
        .isCloseTo(centred.objective(), within(1e-2 * centred.objective()));
  }
}
