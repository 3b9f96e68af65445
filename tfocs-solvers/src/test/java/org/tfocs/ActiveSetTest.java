package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.Fixtures.combine;
import static org.tfocs.Fixtures.dot;
import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.l1;
import static org.tfocs.Fixtures.lInf;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.times;
import static org.tfocs.Fixtures.transposeTimes;
import static org.tfocs.Fixtures.using;
import static org.tfocs.Fixtures.vector;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;

/** The exact route, checked by linear programming duality. */
class ActiveSetTest {
  private static double[][] data(String kind, Random random, int m, int n) {
    double[][] a = gaussian(random, m, n);
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        a[i][j] =
            switch (kind) {
              case "ties" -> random.nextInt(3) - 1;
              case "duplicates" -> j % 2 == 1 ? -a[i][j - 1] : a[i][j];
              case "zeros" -> j % 3 == 1 ? 0 : a[i][j];
              case "low rank" -> i >= 3 ? a[i - 1][j] - a[i - 3][j] / 2 : a[i][j];
              case "collinear" -> j > 0 ? a[i][j - 1] + a[i][j] / 50 : a[i][j];
              case "uneven" -> a[i][j] * Math.pow(10, j % 4 - 2);
              default -> a[i][j];
            };
      }
    }
    return a;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"plain", "ties", "duplicates", "zeros", "low rank", "collinear", "uneven"})
  void theDantzigSelectorMeetsItsDualBound(String kind) {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(1000L * seed + kind.length());
      double[][] a = data(kind, random, 4 + random.nextInt(40), 1 + random.nextInt(60));
      double[] b = random.ints(a.length, -3, 4).asDoubleStream().toArray();
      double[] correlations = transposeTimes(a, b);
      double largest = lInf(correlations);
      double delta = largest * new double[] {1.5, 0.5, 0.05, 1e-3, 0}[seed % 5];
      Result result = Models.dantzig(matrix(a), vector(b), delta).solve();
      assertThat(result.converged()).as("seed %d: %s", seed, result).isTrue();
      assertThat(result.route()).as("seed %d", seed).isEqualTo(Route.ACTIVE_SET);

      double[] x = entries(result.x());
      double[] z = entries(result.duals().get(0));
      assertThat(lInf(transposeTimes(a, combine(1, times(a, x), -1, b))))
          .isLessThanOrEqualTo(delta + 1e-9 * largest);
      double bound =
          (-dot(z, correlations) - delta * l1(z))
              / Math.max(1, lInf(transposeTimes(a, times(a, z))));
      assertThat(l1(x)).isCloseTo(bound, within(1e-7 * l1(x)));
    }
  }

  @Test
  void linearProgramsWithCostsOfEitherSignMeetTheirDualBound() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(1000L * seed);
      double[][] a = data(seed % 2 == 0 ? "plain" : "ties", random, 15, 40);
      double[] b = times(a, random.doubles(40).map(u -> Math.max(u - 0.7, 0)).toArray());
      double[] c =
          combine(1, transposeTimes(a, gaussian(random, 15)), 1, random.doubles(40).toArray());
      Result result =
          Tfocs.problem()
              .smooth(Smooth.linear(vector(c), 0))
              .prox(Sets.nonNegative())
              .subjectTo(Affine.matrix(matrix(a)).minus(vector(b)), Sets.origin())
              .build()
              .solve();
      assertThat(result.route()).as("seed %d: %s", seed, result).isEqualTo(Route.ACTIVE_SET);
      double[] x = entries(result.x());
      double[] z = entries(result.duals().get(0));
      assertThat(Arrays.stream(x).min().orElseThrow()).isGreaterThanOrEqualTo(0);
      assertThat(times(a, x)).containsExactly(b, within(1e-9));
      assertThat(Arrays.stream(combine(1, c, 1, transposeTimes(a, z))).min().orElseThrow())
          .isGreaterThan(-1e-9);
      assertThat(dot(c, x)).isCloseTo(-dot(b, z), within(1e-8));
    }
  }

  @Test
  void quantileRegressionAgreesWithAFirstOrderMethod() {
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(1000L * seed);
      Problem problem =
          Tfocs.problem()
              .prox(Prox.l1(seed % 2))
              .term(
                  Affine.matrix(matrix(gaussian(random, 60, 8)))
                      .minus(vector(gaussian(random, 60))),
                  Prox.pinball(1, 0.3))
              .build();
      Result exact = problem.solve();
      assertThat(exact.route()).isEqualTo(Route.ACTIVE_SET);
      assertThat(exact.objective())
          .isCloseTo(problem.solve(using(Algorithm.AT)).objective(), within(1e-6));
    }
  }
}
