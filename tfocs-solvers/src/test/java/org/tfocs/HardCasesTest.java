package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.row;
import static org.tfocs.Fixtures.using;
import static org.tfocs.Fixtures.vector;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.memory.conf.WorkspaceConfiguration;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.api.ProxFunction;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;

/** Small inputs on which other solvers have gone wrong, under every algorithm. */
class HardCasesTest {
  private static void assertOptimum(Result result, double objective, double... x) {
    assertThat(result.status()).as("%s", result).isEqualTo(Status.CONVERGED);
    assertThat(entries(result.x())).containsExactly(x, within(1e-6));
    assertThat(result.objective()).isCloseTo(objective, within(1e-7));
  }

  private static Problem nearest(INDArray b, ProxFunction h) {
    return Tfocs.problem()
        .smooth(Smooth.halfSquaredNorm())
        .affine(Affine.identity(b.shape()).minus(b))
        .prox(h)
        .build();
  }

  private static Problem smallLinearProgram() {
    return Tfocs.problem()
        .smooth(Smooth.linear(vector(1, 2), 0))
        .prox(Sets.nonNegative())
        .subjectTo(Affine.matrix(matrix(row(1, 1))).minus(vector(1)), Sets.origin())
        .build();
  }

  @ParameterizedTest
  @EnumSource
  void floatInput(Algorithm algorithm) {
    INDArray a = Nd4j.createFromArray(new float[][] {{1, 0}, {0, 2}});
    assertOptimum(
        Models.lasso(a, Nd4j.createFromArray(3f, 4f), 1).solve(using(algorithm)), 4.375, 2, 1.75);
  }

  @ParameterizedTest
  @EnumSource
  void methodsAgree(Algorithm algorithm) {
    Problem lasso = Models.lasso(matrix(row(1, 0), row(0, 0.1)), vector(1, 1), 0.01);
    assertOptimum(lasso.solve(using(algorithm)), 0.10495, 0.99, 9);
  }

  @ParameterizedTest
  @EnumSource
  void theObjectiveKeepsItsWeight(Algorithm algorithm) {
    assertOptimum(nearest(vector(3), Prox.l1(2)).solve(using(algorithm)), 4, 1);
  }

  @ParameterizedTest
  @EnumSource
  void weightsOfZeroAndInfinity(Algorithm algorithm) {
    Problem problem = nearest(vector(3, 3, 3), Prox.l1(vector(0, 1, Double.POSITIVE_INFINITY)));
    assertOptimum(problem.solve(using(algorithm)), 7, 3, 2, 0);
  }

  @ParameterizedTest
  @EnumSource
  void aMatrixVariable(Algorithm algorithm) {
    Result result = nearest(matrix(row(1, 2), row(2, 1)), Sets.psdCone()).solve(using(algorithm));
    assertOptimum(result, 0.5, 1.5, 1.5, 1.5, 1.5);
    assertThat(result.x().shape()).containsExactly(2, 2);
  }

  @ParameterizedTest
  @EnumSource
  void optimalAtTheStart(Algorithm algorithm) {
    Result result =
        Models.lasso(matrix(row(1, 2), row(3, 4)), vector(0, 0), 1).solve(using(algorithm));
    assertOptimum(result, 0, 0, 0);
    assertThat(result.iterations()).isLessThanOrEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void aGapThatIsUndefined(Algorithm algorithm) {
    assertOptimum(nearest(vector(2, 4), Prox.elasticNet(0, 1)).solve(using(algorithm)), 5, 1, 2);
  }

  @ParameterizedTest
  @EnumSource
  void dantzigIsNotTheLasso(Algorithm algorithm) {
    INDArray a = matrix(row(1, 2), row(0, 1));
    assertOptimum(Models.dantzig(a, vector(4, 0), 0.5).solve(using(algorithm)), 2, 0.5, 1.5);
    assertOptimum(Models.lasso(a, vector(4, 0), 0.5).solve(using(algorithm)), 1.75, 2.5, 0.5);
  }

  @ParameterizedTest
  @EnumSource
  void theSmoothedAnswerIsNotSoldAsTheOptimum(Algorithm algorithm) {
    Result result = smallLinearProgram().solve(using(algorithm));
    assertOptimum(result, 1, 1, 0);
    assertThat(entries(result.duals().get(0))).containsExactly(row(-1), within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "AT", "LLM", "N07", "N83", "FISTA", "TS", "GRA"})
  void smoothingIsInTheUsersUnitsAndContinuationRemovesIt(Algorithm algorithm) {
    Options four = using(algorithm).withSmoothing(4);
    assertOptimum(smallLinearProgram().solve(four), 1, 1, 0);
    assertOptimum(smallLinearProgram().solve(four.withContinuation(false)), 1.375, 0.625, 0.375);

    Problem boxed =
        Tfocs.problem()
            .smooth(Smooth.linear(vector(-1, -2), 0))
            .subjectTo(Affine.matrix(matrix(row(2, 0), row(0, 4))), Sets.lInfBall(1))
            .build();
    Options ten = using(algorithm).withSmoothing(10);
    assertOptimum(boxed.solve(ten), -1, 0.5, 0.25);
    assertOptimum(boxed.solve(ten.withContinuation(false)), -0.5, 0.1, 0.2);
    assertThat(boxed.solve(ten).route()).isEqualTo(Route.SMOOTHED_DUAL);
  }

  @Test
  void nanInTheDataIsAnErrorThatSaysWhere() {
    INDArray bad = matrix(row(1, 2), row(Double.NaN, 4));
    INDArray good = matrix(row(1, 2), row(3, 4));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Models.lasso(bad, vector(1, 1), 1).solve())
        .withMessageContaining("NaN at [1, 0]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Models.dantzig(good, vector(1, Double.NaN), 1).solve())
        .withMessageContaining("NaN at [1]");
  }

  @Test
  void theResultOutlivesTheCallersWorkspace() {
    WorkspaceConfiguration configuration =
        WorkspaceConfiguration.builder().initialSize(1 << 20).build();
    Result result;
    INDArray x;
    try (MemoryWorkspace ignored =
        Nd4j.getWorkspaceManager().getAndActivateWorkspace(configuration, "caller")) {
      result = Models.lasso(matrix(row(1, 0), row(0, 2)), vector(3, 4), 1).solve();
      x = result.x();
    }
    try (MemoryWorkspace ignored =
        Nd4j.getWorkspaceManager().getAndActivateWorkspace(configuration, "caller")) {
      Nd4j.ones(1 << 16).muli(7);
    }
    assertOptimum(result, 4.375, 2, 1.75);
    assertThat(x.toDoubleVector()).containsExactly(row(2, 1.75), within(1e-6));
  }
}
