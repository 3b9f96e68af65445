package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.row;
import static org.tfocs.Fixtures.using;
import static org.tfocs.Fixtures.vector;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Indicator;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;

/** The contract of the builder, the options and the result. */
class ProblemTest {
  private static final SmoothFunction F = Smooth.halfSquaredNorm();

  private static AffineMap residual() {
    return Affine.matrix(matrix(row(1, 0), row(0, 2))).minus(vector(3, 4));
  }

  /** x ↦ diag(1, 2)x − (3, 4) on columns, as a user would write it. */
  private static final class OwnMap implements AffineMap {
    private final INDArray a = matrix(row(1, 0), row(0, 2));

    @Override
    public long[] inputShape() {
      return new long[] {2, 1};
    }

    @Override
    public long[] outputShape() {
      return new long[] {2, 1};
    }

    @Override
    public INDArray apply(INDArray x) {
      return a.mmul(x).subi(matrix(row(3), row(4)));
    }

    @Override
    public INDArray adjoint(INDArray y) {
      return a.transpose().mmul(y);
    }
  }

  private static void assertRefused(ThrowingCallable call, String... parts) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(parts);
  }

  @Test
  void aUsersOwnOperatorsWorkWhereverBuiltInOnesDo() {
    SmoothFunction f = SmoothFunction.of(x -> x.mul(x).sumNumber().doubleValue() / 2, x -> x);
    ProxFunction h =
        ProxFunction.of(
            x -> x.norm1Number().doubleValue(),
            (v, t) -> Transforms.sign(v).muli(Transforms.max(Transforms.abs(v).subi(t), 0)));
    Result lasso = Tfocs.minimize(f, new OwnMap(), h, Nd4j.zeros(2));
    assertThat(lasso.converged()).isTrue();
    assertThat(lasso.x().toDoubleVector()).containsExactly(row(2, 1.75), within(1e-7));

    Indicator box = Indicator.of(v -> Transforms.min(Transforms.max(v, -1), 1));
    Result boxed = Tfocs.problem().smooth(f).prox(h).subjectTo(new OwnMap(), box).build().solve();
    assertThat(boxed.converged()).as("%s", boxed).isTrue();
    assertThat(entries(boxed.x())).containsExactly(row(2, 1.5), within(1e-6));
    assertThat(boxed.violation()).isLessThan(1e-7);
  }

  @Test
  void theAnswerIsDoubleAndShapedLikeTheStartWhichIsUnchanged() {
    for (long[] shape : new long[][] {{2}, {2, 1}, {1, 2}}) {
      INDArray x0 = Nd4j.ones(DataType.INT32, shape);
      INDArray x = Tfocs.minimize(F, residual(), Prox.l1(1), x0).x();
      assertThat(x.shape()).isEqualTo(shape);
      assertThat(x.dataType()).isEqualTo(DataType.DOUBLE);
      assertThat(entries(x)).containsExactly(row(2, 1.75), within(1e-7));
      assertThat(entries(x0)).containsExactly(1, 1);
    }
  }

  @Test
  void theShortFormsAndMaximize() {
    SmoothFunction f = Smooth.compose(F, residual());
    INDArray x0 = vector(0, 0);
    assertThat(entries(Tfocs.minimize(f, x0).x())).containsExactly(row(3, 2), within(1e-9));
    assertThat(Tfocs.minimize(f, Prox.l1(1), x0).objective()).isCloseTo(4.375, within(1e-9));

    SmoothFunction concave = SmoothFunction.of(x -> 5 - F.value(x), INDArray::neg);
    Result best = Tfocs.maximize(concave, residual(), Prox.l1(1), x0);
    assertThat(best.converged()).isTrue();
    assertThat(best.objective()).isCloseTo(0.625, within(1e-9));
    assertThat(entries(Tfocs.maximize(Smooth.scale(-1, f), x0).x()))
        .containsExactly(row(3, 2), within(1e-9));
    assertThat(Tfocs.maximize(Smooth.linear(vector(1, -2), 0), Sets.box(0, 3), x0).objective())
        .isEqualTo(3);
  }

  @Test
  void badProblemsAreRefusedByName() {
    assertRefused(() -> Tfocs.problem().smooth(F).smooth(F), "smooth is already set");
    assertRefused(() -> Tfocs.problem().prox(Prox.zero()).prox(Prox.zero()), "prox is already set");
    assertRefused(
        () -> Tfocs.problem().affine(residual()).affine(residual()), "affine is already set");
    assertRefused(() -> Tfocs.problem().build(), "empty");
    assertRefused(() -> Tfocs.problem().smooth(F).build(), "startAt");
    assertRefused(
        () -> Tfocs.problem().affine(residual()).prox(Prox.zero()).build(), "no smooth function");
    assertRefused(() -> Tfocs.minimize(F, residual(), null, vector(0, 0)), "prox is null");
    assertRefused(
        () -> Tfocs.minimize(F, residual(), Prox.zero(), vector(0, 0, 0)), "x0", "[3]", "[2]");
    assertRefused(() -> Tfocs.minimize(F, vector(0, Double.NaN)), "x0", "NaN at [1]");
    assertRefused(() -> Tfocs.minimize(F, Prox.l1(vector(1, 1, 1)), vector(0, 0)), "[3]", "[2]");
    assertRefused(() -> Tfocs.minimize(Smooth.logBarrier(), vector(1, -1)), "x0", "domain");
    assertRefused(
        () ->
            Tfocs.problem()
                .smooth(F)
                .affine(residual())
                .term(Affine.identity(4), Prox.l1(1))
                .build(),
        "term 1",
        "[4]",
        "[2]");
  }

  @Test
  void badOptionsAreRefusedByName() {
    Options options = Options.defaults();
    assertRefused(() -> options.withTolerance(Double.NaN), "tolerance", "NaN");
    assertRefused(() -> options.withMaxIterations(-1), "maxIterations", "-1");
    assertRefused(() -> options.withLipschitz(0), "lipschitz");
    assertRefused(() -> options.withSmoothing(-2), "smoothing", "-2");
    assertRefused(() -> options.withTimeLimit(Duration.ofSeconds(-1)), "timeLimit");
    assertRefused(() -> options.withRelaxation(2), "relaxation");
    assertRefused(() -> Backtracking.defaults().withBeta(1), "beta");
    assertRefused(() -> Restart.every(0), "iterations");
    assertThat(options.withTolerance(1e-3).tolerance()).isEqualTo(1e-3);
    assertThat(options.tolerance()).isEqualTo(1e-8);
  }

  @Test
  void settingsCompareByValue() {
    assertThat(Options.defaults().restart()).isEqualTo(Restart.gradient()).hasToString("gradient");
    assertThat(Restart.every(5))
        .isEqualTo(Restart.every(5))
        .hasSameHashCodeAs(Restart.every(5))
        .isNotEqualTo(Restart.every(6));
    assertThat(Backtracking.defaults().withAlpha(0.9))
        .isEqualTo(Backtracking.defaults())
        .hasSameHashCodeAs(Backtracking.defaults())
        .isNotEqualTo(Backtracking.fixedStep(1));
  }

  @Test
  void eachSolveChecksABorrowedMatrix() {
    INDArray a = matrix(row(1, 0), row(0, 2));
    Problem problem = Models.lasso(a, vector(3, 4), 1);
    assertThat(problem.solve().converged()).isTrue();
    a.putScalar(0, 1, Double.POSITIVE_INFINITY);
    assertRefused(problem::solve, "Infinity at [0, 1]");
    a.close();
    assertRefused(problem::solve, "closed");
  }

  @Test
  void theListenerAndTheHistorySeeEveryIteration() {
    PlantedLasso lasso = new PlantedLasso(1);
    List<Progress> seen = new ArrayList<>();
    Result result =
        lasso.problem().solve(using(Algorithm.AT).withHistory(true).withListener(seen::add));
    assertThat(seen.stream().map(Progress::iteration))
        .containsExactlyElementsOf(IntStream.rangeClosed(1, result.iterations()).boxed().toList());
    assertThat(result.history()).hasSameSizeAs(seen);
    Progress last = seen.get(seen.size() - 1);
    assertThat(last.objective()).isCloseTo(lasso.optimum, within(1e-5));
    assertThat(entries(last.x().orElseThrow())).containsExactly(lasso.x, within(1e-5));
    assertThat(lasso.problem().solve(using(Algorithm.AT)).counts())
        .hasToString(result.counts().toString());
    assertThat(result.toString()).contains("CONVERGED", "duality gap");
  }

  @Test
  void aWarmStartAtTheAnswerEndsAtOnce() {
    PlantedLasso lasso = new PlantedLasso(2);
    for (Problem problem :
        List.of(lasso.problem(), Models.dantzig(matrix(lasso.a), vector(lasso.b), lasso.lambda))) {
      Result cold = problem.solve(using(Algorithm.AT).withTolerance(1e-11));
      Result warm = problem.solve(using(Algorithm.AT).withWarmStart(cold));
      assertThat(cold.converged() && warm.converged()).isTrue();
      assertThat(warm.iterations()).isLessThan(cold.iterations() / 10);
    }
  }

  @Test
  void oneProblemServesManyThreads() {
    PlantedLasso lasso = new PlantedLasso(3);
    Problem problem = lasso.problem();
    List<Result> results =
        IntStream.range(0, 64)
            .parallel()
            .mapToObj(k -> problem.solve(using(k % 2 == 0 ? Algorithm.AUTO : Algorithm.LLM)))
            .toList();
    for (Result result : results) {
      assertThat(entries(result.x())).containsExactly(lasso.x, within(1e-6));
    }
  }
}
