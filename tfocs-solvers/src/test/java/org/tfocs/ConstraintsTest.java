package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.Fixtures.combine;
import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.row;
import static org.tfocs.Fixtures.times;
import static org.tfocs.Fixtures.transposeTimes;
import static org.tfocs.Fixtures.using;
import static org.tfocs.Fixtures.vector;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tfocs.api.AffineMap;
import org.tfocs.api.SmoothFunction;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;

/** Problems with terms and constraints, under every algorithm. */
class ConstraintsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static Problem linearProgram(double[] c, double[][] a, double[] b) {
    return Tfocs.problem()
        .smooth(Smooth.linear(vector(c), 0))
        .prox(Sets.nonNegative())
        .subjectTo(Affine.matrix(matrix(a)).minus(vector(b)), Sets.origin())
        .build();
  }

  private static void assertStatus(Problem problem, Algorithm algorithm, Status status) {
    Result result = problem.solve(using(algorithm));
    assertThat(result.status()).as("%s", result).isEqualTo(status);
  }

  /** The nearest point to (3, 4, 0) with x₁ + x₂ + x₃ = 3 and x₂ ≤ 1.5, and a slack ball. */
  private static Problem projection(SmoothFunction f) {
    return Tfocs.problem()
        .smooth(f)
        .affine(Affine.identity(3).minus(vector(3, 4, 0)))
        .subjectTo(Affine.matrix(matrix(row(1e4, 1e4, 1e4))).minus(vector(3e4)), Sets.origin())
        .subjectTo(
            Affine.matrix(matrix(row(0, 1e-3, 0), row(1, 0, 0))),
            Sets.box(vector(-INFINITY, -1e20), vector(1.5e-3, 1e20)))
        .subjectTo(Affine.identity(3), Sets.l2Ball(100))
        .build();
  }

  @ParameterizedTest
  @EnumSource
  void blocksOfUnlikeSizesGetTheirMultipliersWithTheDocumentedSign(Algorithm algorithm) {
    Result result = projection(Smooth.halfSquaredNorm()).solve(using(algorithm));
    assertThat(result.converged()).as("%s", result).isTrue();
    assertThat(entries(result.x())).containsExactly(row(2.25, 1.5, -0.75), within(1e-6));
    assertThat(result.duals().get(0).getDouble(0)).isCloseTo(0.75e-4, within(1e-10));
    assertThat(entries(result.duals().get(1))).containsExactly(row(1750, 0), within(1e-3));
    assertThat(entries(result.duals().get(2))).containsExactly(row(0, 0, 0), within(1e-7));
  }

  @ParameterizedTest
  @EnumSource(names = "ADMM", mode = EnumSource.Mode.EXCLUDE)
  void aSmoothTermKnownOnlyByItsGradientMayStandBesideConstraints(Algorithm algorithm) {
    SmoothFunction known = Smooth.halfSquaredNorm();
    Result result = projection(SmoothFunction.of(known::value, x -> x)).solve(using(algorithm));
    assertThat(result.converged()).as("%s", result).isTrue();
    assertThat(entries(result.x())).containsExactly(row(2.25, 1.5, -0.75), within(1e-6));
    assertThat(result.route())
        .isEqualTo(algorithm == Algorithm.PRIMAL_DUAL ? Route.DIRECT : Route.AUGMENTED_LAGRANGIAN);
  }

  @ParameterizedTest
  @EnumSource
  void consensusOverManyBlocksFindsTheMedian(Algorithm algorithm) {
    double[][] points = gaussian(new Random(1), 7, 5);
    Problem.Builder builder = Tfocs.problem();
    for (double[] point : points) {
      builder.term(Affine.identity(5), Prox.translate(Prox.l1(1), vector(point)));
    }
    double[] x = entries(builder.build().solve(using(algorithm)).x());
    for (int j = 0; j < 5; j++) {
      int column = j;
      assertThat(x[j])
          .isCloseTo(
              Arrays.stream(points).mapToDouble(p -> p[column]).sorted().toArray()[3],
              within(1e-6));
    }
  }

  @ParameterizedTest
  @EnumSource
  void optimaWithNoPointOrNoMultiplierAreRecognised(Algorithm algorithm) {
    AffineMap a = Affine.matrix(matrix(row(1, 2), row(0, 1)));
    Problem apex =
        Tfocs.problem()
            .smooth(Smooth.halfSquaredNorm())
            .affine(Affine.identity(2).plus(vector(1, 5)))
            .subjectTo(a, Sets.nonNegative())
            .build();
    Problem feasibility =
        Tfocs.problem()
            .prox(Sets.l2Ball(10))
            .subjectTo(a.minus(vector(3, 1)), Sets.origin())
            .build();
    Problem heavy =
        Tfocs.problem()
            .prox(Prox.l1(50))
            .term(a, Prox.translate(Prox.l1(1), vector(3, -1)))
            .build();
    for (Problem problem : new Problem[] {apex, feasibility, heavy}) {
      Result result = problem.solve(using(algorithm));
      assertThat(result.converged()).as("%s", result).isTrue();
      assertThat(entries(result.x()))
          .containsExactly(problem == feasibility ? row(1, 1) : row(0, 0), within(1e-6));
    }
  }

  @ParameterizedTest
  @EnumSource
  void infeasibleProgramsAreCertified(Algorithm algorithm) {
    assertStatus(
        linearProgram(row(1, 2), new double[][] {{1, 1}}, row(-1)), algorithm, Status.INFEASIBLE);
    assertStatus(
        linearProgram(row(1, 2), new double[][] {{1, 1}, {2, 2}}, row(1, 3)),
        algorithm,
        Status.INFEASIBLE);
    Problem disjointBalls =
        Tfocs.problem()
            .prox(Sets.l2Ball(1))
            .subjectTo(Affine.identity(3).minus(vector(2, 2, 0)), Sets.l2Ball(1))
            .build();
    assertStatus(disjointBalls, algorithm, Status.INFEASIBLE);
    Problem negativeTrace =
        Tfocs.problem()
            .prox(Sets.psdCone())
            .subjectTo(Affine.dot(matrix(row(1, 0), row(0, 1))).plus(vector(1)), Sets.origin())
            .build();
    assertStatus(negativeTrace, algorithm, Status.INFEASIBLE);

    // By Farkas: Aᵀy ≥ 0 and ⟨b, y⟩ < 0.
    Random random = new Random(algorithm.name().hashCode());
    double[][] a = gaussian(random, 8, 20);
    double[] y = gaussian(random, 8);
    double[] signs = transposeTimes(a, y);
    for (double[] line : a) {
      for (int j = 0; j < 20; j++) {
        line[j] *= Math.signum(signs[j]);
      }
    }
    double[] b = combine(-1, y, 0.1, gaussian(random, 8));
    assertStatus(linearProgram(random.doubles(20).toArray(), a, b), algorithm, Status.INFEASIBLE);
  }

  @ParameterizedTest
  @EnumSource
  void unboundedProgramsAreCertified(Algorithm algorithm) {
    assertStatus(
        linearProgram(row(-1, 0), new double[][] {{1, -1}}, row(1)), algorithm, Status.UNBOUNDED);
    Problem cone =
        Tfocs.problem()
            .smooth(Smooth.linear(vector(2, 0, 1), 0))
            .subjectTo(Affine.identity(3), Sets.secondOrderCone())
            .build();
    assertStatus(cone, algorithm, Status.UNBOUNDED);

    // A ray of ones in A's null space, along which the cost falls.
    Random random = new Random(algorithm.name().hashCode());
    for (int draw = 0; draw < 5; draw++) {
      double[][] a = gaussian(random, 8, 20);
      for (double[] line : a) {
        line[0] -= Arrays.stream(line).sum();
      }
      double[] c = gaussian(random, 20);
      c[0] -= Arrays.stream(c).sum() + 1;
      double[] b = times(a, random.doubles(20).toArray());
      Result result = linearProgram(c, a, b).solve(using(algorithm).withHistory(true));
      assertThat(result.status()).as("%s", result).isEqualTo(Status.UNBOUNDED);
      assertThat(times(a, entries(result.x()))).containsExactly(b, within(1e-6));
      assertThat(result.history()).hasSize(result.iterations());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRayOfDescentDoesNotMakeAnInfeasibleProgramUnbounded(Algorithm algorithm) {
    // The cost falls along (1, 1), but x₁ − x₂ cannot be both over and under 0.
    for (double margin : new double[] {1, 1e-3}) {
      AffineMap sides = Affine.matrix(matrix(row(1, -1), row(-1, 1))).minus(vector(margin, margin));
      Problem problem =
          Tfocs.problem()
              .smooth(Smooth.linear(vector(-1, -1), 0))
              .subjectTo(sides, Sets.nonNegative())
              .build();
      assertStatus(problem, algorithm, Status.INFEASIBLE);
    }
  }

  @Test
  void limitsHoldWhileAFeasiblePointIsSought() {
    Problem problem =
        linearProgram(row(-1, 0, 0), new double[][] {{1, -0.7, 0.3}, {0, 0, 1}}, row(1, -1));
    Options options = using(Algorithm.PRIMAL_DUAL);
    int needed = problem.solve(options).iterations();
    for (int allowed = 1; allowed < needed; allowed += 7) {
      Result result = problem.solve(options.withMaxIterations(allowed));
      assertThat(result.status()).as("%s", result).isEqualTo(Status.ITERATION_LIMIT);
      assertThat(result.iterations()).isEqualTo(allowed);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFarOptimumIsNeitherInfeasibleNorUnbounded(Algorithm algorithm) {
    Result result =
        linearProgram(row(1, -1), new double[][] {{1, 0}, {0, 1e-9}}, row(1, 1))
            .solve(using(algorithm));
    assertThat(result.converged()).as("%s", result).isTrue();
    assertThat(result.x().getDouble(1)).isCloseTo(1e9, within(1e3));
    assertThat(result.x().getDouble(0)).isCloseTo(1, within(1e-3));
  }

  @ParameterizedTest
  @EnumSource
  void aLightBarrierDoesNotSpoilTheFirstSteps(Algorithm algorithm) {
    // −w Σ log xᵢ on x₁ + 2x₂ = 4 is least where both summands are 2, whatever w is.
    Result result =
        Tfocs.problem()
            .prox(Prox.logBarrier(1e-3))
            .subjectTo(Affine.matrix(matrix(row(1, 2))).minus(vector(4)), Sets.origin())
            .build()
            .solve(using(algorithm).withMaxIterations(5000));
    assertThat(result.converged()).as("%s", result).isTrue();
    assertThat(entries(result.x())).containsExactly(row(2, 1), within(1e-6));
  }

  @Test
  void anAlgorithmThatDoesNotFitSaysWhatWouldWork() {
    Problem opaque = projection(SmoothFunction.of(x -> 0, x -> x));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> opaque.solve(using(Algorithm.ADMM)))
        .withMessageContainingAll("ADMM needs", "prox", "PRIMAL_DUAL");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> opaque.solve(using(Algorithm.PRIMAL_DUAL).withSmoothing(1)))
        .withMessageContainingAll("withSmoothing", "AT");
    Problem sparse =
        Tfocs.problem().prox(Prox.l0(1)).subjectTo(Affine.identity(2), Sets.l2Ball(1)).build();
    assertThatIllegalArgumentException()
        .isThrownBy(sparse::solve)
        .withMessageContaining("not convex");
  }

  @Test
  void aFunctionThatIsNotConvexGetsAStationaryPoint() {
    AffineMap shifted = Affine.identity(3).minus(vector(3, 0.1, -2));
    Result result =
        Tfocs.minimize(Smooth.halfSquaredNorm(), shifted, Prox.l0(0.5), vector(0, 0, 0));
    assertThat(result.converged()).isTrue();
    assertThat(result.message()).contains("stationary point");
    assertThat(entries(result.x())).containsExactly(row(3, 0, -2), within(1e-7));
  }
}
