package org.tfocs.internal.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.Route;
import org.tfocs.SolutionPath;
import org.tfocs.Status;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;

class WorkingSetMethodTest {
  private static final Options AT =
      Options.defaults().withAlgorithm(Algorithm.AT).withMaxIterations(20_000);

  private static INDArray gaussian(long seed, long... shape) {
    Random random = new Random(seed);
    return Nd.create(
        DoubleStream.generate(random::nextGaussian).limit(Shapes.size(shape)).toArray(), shape);
  }

  private static void assertAgreesWithAt(Problem problem) {
    Result auto = problem.solve();
    Result at = problem.solve(AT);
    assertThat(auto.route()).isEqualTo(Route.WORKING_SET);
    assertThat(auto.status()).isEqualTo(Status.CONVERGED);
    assertThat(at.status()).isEqualTo(Status.CONVERGED);
    assertThat(auto.objective()).isCloseTo(at.objective(), withinPercentage(1e-5));
  }

  @Property(tries = 600, seed = "1", shrinking = ShrinkingMode.OFF)
  void autoAgreesWithAt(@ForAll long seed) {
    RandomProblem random = new RandomProblem(seed, 30);
    Result at = random.problem.solve(AT);
    Assume.that(at.converged());
    Result auto = random.problem.solve();
    assertThat(auto.status()).as("%s", random).isEqualTo(Status.CONVERGED);
    assertThat(auto.objective())
        .as("%s", random)
        .isCloseTo(at.objective(), within(1e-7 * Math.abs(at.objective()) + 1e-10));
  }

  @Test
  void theRouteRarelyHandsOver() {
    Options brief = Options.defaults().withMaxIterations(100);
    long kept =
        java.util.stream.LongStream.range(0, 300)
            .mapToObj(seed -> new RandomProblem(seed, 30).problem.solve(brief))
            .filter(result -> result.converged() && result.route() == Route.WORKING_SET)
            .count();
    assertThat(kept).isGreaterThan(255);
  }

  /** b = Ax + y, where Aᵀy = λ·sign(x) and x has no zero, makes x the lasso's optimum. */
  @Test
  void findsTheVertexOfAnIllConditionedLasso() {
    int n = 12;
    double[][] a = new double[n][n];
    double[] x = new double[n];
    double[] b = new double[n];
    for (int j = 0; j < n; j++) {
      // Column j is e₀ + eⱼ / 1000, so the Gram matrix has a condition of 10⁸.
      a[0][j] = 1;
      a[j][j] = j == 0 ? 1 : 1e-3;
      x[j] = 1 + j;
      b[0] += x[j];
      b[j] += j == 0 ? 0.5 : 1e-3 * x[j];
    }
    Result result = Models.lasso(Nd4j.createFromArray(a), Nd4j.createFromArray(b), 0.5).solve();
    assertThat(result.route()).isEqualTo(Route.WORKING_SET);
    assertThat(result.converged()).isTrue();
    assertThat(result.x().toDoubleVector()).containsExactly(x, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void solvesSparseProblemsTooLargeForAGramMatrix(boolean centred) {
    Random random = new Random(3);
    int m = 6000;
    int n = 9000;
    AffineMap sparse =
        Affine.sparse(
            m,
            n,
            random.ints(8L * n, 0, m).toArray(),
            random.ints(8L * n, 0, n).toArray(),
            random.doubles(8L * n, -1, 2).toArray());
    AffineMap a =
        centred
            ? Affine.standardized(sparse, Nd4j.valueArrayOf(new long[] {n}, 4.0 / m), Nd4j.ones(n))
            : sparse;
    assertAgreesWithAt(Models.lasso(a, gaussian(1, m), 1.5));
    assertAgreesWithAt(
        Tfocs.problem()
            .smooth(Smooth.huber(1))
            .affine(a.minus(gaussian(1, m)))
            .prox(Prox.elasticNet(1, 0.1))
            .build());
  }

  @Test
  void aLossKnownOnlyByItsGradientGetsWorkingSets() {
    SmoothFunction own = SmoothFunction.of(u -> u.mul(u).sumNumber().doubleValue() / 2, u -> u);
    assertAgreesWithAt(
        Tfocs.problem()
            .smooth(own)
            .affine(Affine.matrix(gaussian(1, 30, 400)).minus(gaussian(2, 30)))
            .prox(Prox.l1(9))
            .build());
  }

  /** The second problem's weights need the columns that the first never copied. */
  @Test
  void aNarrowMatrixIsSolvedWholeAndServesAnyLaterLoss() {
    AffineMap a = Affine.matrix(gaussian(1, 300, 40)).minus(gaussian(2, 300));
    DoubleFunction<Problem> family =
        k ->
            Tfocs.problem()
                .smooth(k == 1 ? Smooth.huber(0.5) : Smooth.scale(3 + k, Smooth.halfSquaredNorm()))
                .affine(a)
                .prox(Prox.l1(9))
                .build();
    List<Result> path =
        SolutionPath.of(family, new double[] {0, 1, 2}, Options.defaults().withTolerance(1e-12))
            .solve();
    for (int k = 0; k < 3; k++) {
      assertAgreesWithAt(family.apply(k));
      assertThat(path.get(k).route()).isEqualTo(Route.WORKING_SET);
      assertThat(path.get(k).objective())
          .isCloseTo(family.apply(k).solve(AT).objective(), withinPercentage(1e-5));
    }
  }

  @Test
  void rowsOfAMatrixVariableAreGroups() {
    assertAgreesWithAt(
        Tfocs.problem()
            .smooth(Smooth.halfSquaredNorm())
            .affine(Affine.matrix(gaussian(1, 40, 100), 3).minus(gaussian(2, 40, 3)))
            .prox(Prox.rowL2(10))
            .build());
  }

  /** So many random columns have b in their cone, so the least value is 0. */
  @ParameterizedTest
  @ValueSource(ints = {200, 300})
  void anExactFitIsCheckedOnceOnlyRoundingIsLeft(int rows) {
    Result result =
        Tfocs.problem()
            .smooth(Smooth.halfSquaredNorm())
            .affine(Affine.matrix(gaussian(1, rows, 5L * rows)).minus(gaussian(2, rows)))
            .prox(Sets.nonNegative())
            .build()
            .solve(Options.defaults().withTolerance(1e-13));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isLessThan(1e-24);
    assertThat(result.iterations()).isLessThan(20);
  }

  @Test
  void aWarmStartOnAZeroColumnIsCleared() {
    INDArray a = Nd4j.createFromArray(new double[][] {{1, 0, 0}, {0, 1, 0}});
    Result result =
        Tfocs.minimize(
            Smooth.halfSquaredNorm(),
            Affine.matrix(a).minus(Nd4j.createFromArray(1.0, 2.0)),
            Prox.l1(Nd4j.createFromArray(0, 0.5, 0.5)),
            Nd4j.createFromArray(0.9, 1.4, 0.02));
    assertThat(result.route()).isEqualTo(Route.WORKING_SET);
    assertThat(result.x().toDoubleVector()).containsExactly(new double[] {1, 1.5, 0}, within(1e-9));
  }

  @Test
  void anUnboundedProblemIsNeverConverged() {
    INDArray a = Nd4j.createFromArray(new double[][] {{1, 1, 0}, {2, 2, 0}});
    for (double[] tilt : new double[][] {{1, -1, 0}, {0, 0, 1}}) {
      Result result =
          Tfocs.problem()
              .smooth(Smooth.halfSquaredNorm())
              .affine(Affine.matrix(a).minus(gaussian(1, 2)))
              .prox(Prox.plusLinear(Prox.l1(0.1), Nd4j.createFromArray(tilt)))
              .build()
              .solve(Options.defaults().withMaxIterations(5000));
      assertThat(result.status()).isNotEqualTo(Status.CONVERGED);
    }
  }
}
