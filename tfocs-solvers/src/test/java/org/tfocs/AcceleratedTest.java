package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tfocs.Fixtures.dot;
import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.using;
import static org.tfocs.Fixtures.vector;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.api.AffineMap;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

class AcceleratedTest {
  private static final int N = 400;

  /** Nesterov's worst case, ½‖Dx − e₁‖² with D a difference: ‖D‖² < 4, and x* is all ones. */
  private static Problem chain() {
    double[][] d = new double[N][N];
    double[] e = new double[N];
    e[0] = 1;
    for (int i = 0; i < N; i++) {
      d[i][i] = 1;
      if (i > 0) {
        d[i][i - 1] = -1;
      }
    }
    return Models.lasso(matrix(d), vector(e), 0);
  }

  private static List<Progress> history(Problem problem, Options options, int iterations) {
    return problem
        .solve(options.withHistory(true).withMaxIterations(iterations).withTolerance(1e-15))
        .history();
  }

  @ParameterizedTest
  @EnumSource(names = {"AT", "LLM", "N07", "N83", "FISTA", "TS"})
  void theErrorIsUnderTheAcceleratedBound(Algorithm algorithm) {
    Options options = using(algorithm).withRestart(Restart.none());
    List<Progress> fixed =
        history(chain(), options.withBacktracking(Backtracking.fixedStep(0.25)), 3000);
    assertThat(fixed).hasSize(3000);
    for (Progress p : fixed) {
      assertThat(p.objective()).isLessThanOrEqualTo(2 * 4.0 * N / Math.pow(p.iteration() + 1, 2));
    }
    // Backtracking overshoots L by at most 1/β = 2.
    PlantedLasso lasso = new PlantedLasso(1);
    double bound = 2 * (2 * lasso.lipschitz()) * dot(lasso.x, lasso.x);
    for (Progress p : history(lasso.problem(), options, 300)) {
      assertThat(p.objective() - lasso.optimum)
          .isBetween(-1e-10, bound / Math.pow(p.iteration() + 1, 2));
    }
  }

  @Test
  void proximalGradientMeetsItsOwnBoundAndNotTheAcceleratedOne() {
    List<Progress> history =
        history(chain(), using(Algorithm.GRA).withBacktracking(Backtracking.fixedStep(0.25)), 3000);
    for (Progress p : history) {
      assertThat(p.objective()).isLessThanOrEqualTo(4.0 * N / (2 * p.iteration()));
    }
    assertThat(history.get(2999).objective()).isGreaterThan(2 * 4.0 * N / (3001.0 * 3001));
  }

  @ParameterizedTest
  @EnumSource(names = {"AT", "LLM", "N07", "N83", "FISTA", "TS"})
  void strongConvexityGivesTheLinearRateWithoutRestarts(Algorithm algorithm) {
    double[] weights = IntStream.range(0, 50).mapToDouble(i -> Math.pow(1e-3, i / 49.0)).toArray();
    Problem problem =
        Tfocs.problem()
            .smooth(Smooth.halfSquaredNorm(vector(weights)))
            .startAt(Nd4j.ones(50))
            .build();
    Options options =
        using(algorithm)
            .withRestart(Restart.none())
            .withBacktracking(Backtracking.fixedStep(1))
            .withStrongConvexity(1e-3);
    List<Progress> history = history(problem, options, 400);
    assertThat(history).hasSizeGreaterThan(300);
    for (Progress p : history) {
      assertThat(p.objective())
          .isLessThanOrEqualTo(25 * Math.pow(1 - Math.sqrt(1e-3), p.iteration() - 1));
    }
  }

  @Test
  void anAtTrialCostsOneForwardAndOneAdjointProduct() {
    PlantedLasso lasso = new PlantedLasso(2, 30, 60, 25, 1, 1);
    AffineMap a = Affine.matrix(matrix(lasso.a));
    AtomicInteger forward = new AtomicInteger();
    AtomicInteger adjoint = new AtomicInteger();
    AffineMap counted =
        AffineMap.linear(
            a.inputShape(),
            a.outputShape(),
            x -> {
              forward.incrementAndGet();
              return a.apply(x);
            },
            y -> {
              adjoint.incrementAndGet();
              return a.adjoint(y);
            });
    Result result =
        Models.lasso(counted, vector(lasso.b), lasso.lambda)
            .solve(
                using(Algorithm.AT)
                    .withRestart(Restart.none())
                    .withHistory(true)
                    .withMaxIterations(300));
    assertThat(result.counts().forward()).isEqualTo(forward.get());
    assertThat(result.counts().adjoint()).isEqualTo(adjoint.get());
    assertThat(result.counts().backtracks()).isPositive();

    int exact = 0;
    for (int k = 1; k < 300; k++) {
      Counts before = result.history().get(k - 1).counts();
      Counts after = result.history().get(k).counts();
      long trials = 1 + after.backtracks() - before.backtracks();
      boolean oneEach =
          after.forward() - before.forward() == trials
              && after.adjoint() - before.adjoint() == trials;
      exact += oneEach ? 1 : 0;
    }
    // The rest also made a certificate or refreshed the carried products.
    assertThat(exact).isGreaterThanOrEqualTo(290);
    assertThat(result.counts().products())
        .isLessThanOrEqualTo(2 * (300 + result.counts().backtracks()) + 30);
  }

  @ParameterizedTest
  @EnumSource(names = {"AT", "LLM", "N07", "N83", "FISTA", "TS", "GRA"})
  void everyRestartFindsThePlantedOptimumWithExactZeros(Algorithm algorithm) {
    PlantedLasso lasso = new PlantedLasso(3);
    for (Restart restart :
        List.of(Restart.none(), Restart.gradient(), Restart.function(), Restart.every(40))) {
      Result result = lasso.problem().solve(using(algorithm).withRestart(restart));
      assertThat(result.status()).as("%s: %s", restart.kind(), result).isEqualTo(Status.CONVERGED);
      assertThat(result.algorithm()).isEqualTo(algorithm);
      double[] x = entries(result.x());
      assertThat(x).containsExactly(lasso.x, within(1e-6));
      assertThat(IntStream.range(6, 60).mapToDouble(j -> Math.abs(x[j])).sum()).isZero();
      assertThat(result.objective() - lasso.optimum)
          .isLessThanOrEqualTo(result.dualityGap().orElseThrow() + 1e-12);
    }
  }

  @Test
  void restartingPays() {
    Problem problem = new PlantedLasso(4, 30, 60, 20, 1, 1).problem();
    int without = problem.solve(using(Algorithm.AT).withRestart(Restart.none())).iterations();
    for (Restart restart : List.of(Restart.gradient(), Restart.function())) {
      assertThat(problem.solve(using(Algorithm.AT).withRestart(restart)).iterations())
          .isLessThan(without / 2);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-300, 1e-12, 1, 1e12, 1e40})
  void theFirstLipschitzEstimateDoesNotChangeTheAnswer(double lipschitz) {
    PlantedLasso lasso = new PlantedLasso(5);
    for (Algorithm algorithm : List.of(Algorithm.AT, Algorithm.LLM)) {
      Result result =
          lasso.problem().solve(using(algorithm).withLipschitz(lipschitz).withHistory(true));
      assertThat(result.converged()).as("%s", result).isTrue();
      assertThat(entries(result.x())).containsExactly(lasso.x, within(1e-6));
      assertThat(result.history().get(result.iterations() - 1).lipschitz().orElseThrow())
          .isLessThan(2 * lasso.lipschitz());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1e-3, 1, 1e3, 1e8})
  void theDataUnitsChangeNeitherTheAnswerNorTheWork(double matrixScale) {
    int usual = new PlantedLasso(6).problem().solve(using(Algorithm.AT)).iterations();
    for (double dataScale : new double[] {1e-8, 1, 1e8}) {
      PlantedLasso lasso = new PlantedLasso(6, 30, 60, 6, matrixScale, dataScale);
      Result result = lasso.problem().solve(using(Algorithm.AT));
      assertThat(result.converged()).isTrue();
      assertThat(entries(result.x()))
          .containsExactly(lasso.x, within(1e-6 * dataScale / matrixScale));
      assertThat(result.iterations()).isCloseTo(usual, withinPercentage(10));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AT", "LLM", "N07", "N83", "TS", "GRA"})
  void backtrackingStaysInsideTheDomain(Algorithm algorithm) {
    // Σ cᵢxᵢ − log xᵢ is least at 1/c.
    INDArray c = vector(0.5, 1, 8);
    Result result =
        Tfocs.minimize(
            Smooth.logBarrier(), Prox.linear(c, 0), vector(50, 50, 50), using(algorithm));
    assertThat(result.converged()).as("%s", result).isTrue();
    assertThat(entries(result.x())).containsExactly(new double[] {2, 1, 0.125}, within(1e-5));
  }

  @Test
  void aFixedStepThatIsTooLongFailsHonestly() {
    PlantedLasso lasso = new PlantedLasso(7);
    Result result =
        lasso
            .problem()
            .solve(
                using(Algorithm.AT)
                    .withBacktracking(Backtracking.fixedStep(10 / lasso.lipschitz())));
    assertThat(result.status()).isEqualTo(Status.NUMERICAL_FAILURE);
    assertThat(result.x().isNaN().any() || result.x().isInfinite().any()).isFalse();
  }
}
