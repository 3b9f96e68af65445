package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

class SolutionPathTest {
  private static final double[] LAMBDAS =
      IntStream.range(0, 15).mapToDouble(k -> 40 * Math.pow(0.7, k)).toArray();

  private static INDArray gaussian(long... shape) {
    Random random = new Random(Arrays.hashCode(shape));
    return Nd.create(
        DoubleStream.generate(random::nextGaussian).limit(Shapes.size(shape)).toArray(), shape);
  }

  /** Each point must be what AT finds for that problem alone. */
  private static List<Route> routesOf(DoubleFunction<Problem> family) {
    List<Result> path = SolutionPath.of(family, LAMBDAS).solve();
    assertThat(path).hasSize(LAMBDAS.length);
    for (int k = 0; k < LAMBDAS.length; k++) {
      Result alone = family.apply(LAMBDAS[k]).solve(Options.defaults().withAlgorithm(Algorithm.AT));
      assertThat(path.get(k).status()).isEqualTo(Status.CONVERGED);
      assertThat(path.get(k).objective()).isCloseTo(alone.objective(), withinPercentage(1e-5));
      assertThat(path.get(k).x().ravel().toDoubleVector())
          .containsExactly(alone.x().ravel().toDoubleVector(), within(1e-5));
    }
    return path.stream().map(Result::route).toList();
  }

  private static Problem problem(SmoothFunction f, AffineMap map, ProxFunction h) {
    return Tfocs.problem().smooth(f).affine(map).prox(h).build();
  }

  @Test
  void widePathsKeepTheirWorkingSet() {
    INDArray a = gaussian(40, 150);
    INDArray b = gaussian(40);
    AffineMap map = Affine.matrix(a);
    INDArray labels = b.gt(0).castTo(DataType.DOUBLE);
    assertThat(routesOf(lambda -> Models.lasso(a, b, lambda))).containsOnly(Route.WORKING_SET);
    assertThat(
            routesOf(
                lambda ->
                    problem(
                        Smooth.halfSquaredNorm(), map.minus(b), Prox.elasticNet(lambda, lambda))))
        .containsOnly(Route.WORKING_SET);
    assertThat(routesOf(lambda -> problem(Smooth.logistic(labels), map, Prox.l1(lambda / 4))))
        .containsOnly(Route.WORKING_SET);
  }

  @Test
  void severalResponsesShareOneFactorIfTheirWeightsAgree() {
    INDArray a = gaussian(120, 20);
    a.getColumn(3).assign(0);
    INDArray b = gaussian(120, 3);
    AffineMap map = Affine.matrix(a, 3).minus(b);
    INDArray byRow = b.mul(b).sum(true, 1).repeat(1, 3);
    assertThat(routesOf(lambda -> problem(Smooth.halfSquaredNorm(byRow), map, Prox.rowL2(lambda))))
        .containsOnly(Route.GRAM);
    assertThat(
            routesOf(lambda -> problem(Smooth.halfSquaredNorm(b.mul(b)), map, Prox.rowL2(lambda))))
        .doesNotContain(Route.GRAM);
  }

  @Test
  void tallPathsGoThroughTheGramMatrixWithAnyProx() {
    INDArray a = gaussian(120, 20);
    a.getColumn(3).assign(0);
    INDArray b = gaussian(120);
    INDArray weights = b.mul(b);
    INDArray byColumns = a.dup('f');
    assertThat(routesOf(lambda -> Models.lasso(a, b, lambda))).containsOnly(Route.GRAM);
    assertThat(
            routesOf(
                lambda ->
                    problem(
                        Smooth.halfSquaredNorm(),
                        Affine.matrix(byColumns).minus(b),
                        Prox.lInf(lambda))))
        .containsOnly(Route.GRAM);
    assertThat(
            routesOf(
                lambda ->
                    problem(
                        Smooth.halfSquaredNorm(weights),
                        Affine.matrix(a).minus(b),
                        Prox.l2(lambda))))
        .containsOnly(Route.GRAM);
  }

  @Test
  void nothingStaleIsUsedWhenTheLossOrTheMapVaries() {
    INDArray a = gaussian(120, 20);
    INDArray b = gaussian(120);
    AffineMap map = Affine.matrix(a).minus(b);
    assertThat(
            routesOf(s -> problem(Smooth.scale(1 / s, Smooth.halfSquaredNorm()), map, Prox.l1(1))))
        .contains(Route.WORKING_SET);
    assertThat(routesOf(s -> Models.lasso(a, b.div(s), 1))).contains(Route.WORKING_SET);
    assertThat(routesOf(s -> Models.lasso(a.mul(s), b, 10))).contains(Route.WORKING_SET);
  }

  @Test
  void dependentColumnsAreNotCompressed() {
    INDArray a = gaussian(120, 20);
    a.getColumn(3).assign(a.getColumn(4));
    AffineMap map = Affine.matrix(a).minus(gaussian(120));
    assertThat(
            routesOf(lambda -> problem(Smooth.halfSquaredNorm(), map, Prox.elasticNet(lambda, 1))))
        .containsOnly(Route.WORKING_SET);
  }

  @Test
  void bindsASharedMapOnceAndSolvesOnlyWhatIsAskedFor() {
    AffineMap matrix = Affine.matrix(gaussian(10, 30));
    INDArray b = gaussian(10);
    AtomicInteger bindings = new AtomicInteger();
    AtomicInteger problems = new AtomicInteger();
    AffineMap counted =
        AffineMap.ofKernel(
            matrix.inputShape(),
            matrix.outputShape(),
            shape -> {
              bindings.incrementAndGet();
              return matrix.kernel();
            });
    Iterator<Result> pass =
        SolutionPath.of(
                lambda -> {
                  problems.incrementAndGet();
                  return Models.lasso(counted, b, lambda);
                },
                LAMBDAS)
            .iterator();
    assertThat(List.of(pass.next(), pass.next(), pass.next())).allMatch(Result::converged);
    assertThat(problems).hasValue(3);
    assertThat(bindings).hasValue(1);
  }

  @Test
  void aListenerOrAnInterruptEndsThePassButALimitDoesNot() {
    INDArray a = gaussian(10, 30);
    INDArray b = gaussian(10);
    // At these weights the answer is 0, so each problem converges in its first iteration.
    double[] heavy = {4e3, 3e3, 2e3, 1e3};
    DoubleFunction<Problem> family = lambda -> Models.lasso(a, b, lambda);
    AtomicInteger heard = new AtomicInteger();
    Options twice = Options.defaults().withListener(progress -> heard.incrementAndGet() != 2);
    SolutionPath path = SolutionPath.of(family, heavy, twice);
    assertThat(path.solve()).hasSize(2).allMatch(Result::converged);
    assertThat(path.solve()).hasSize(4);

    Thread.currentThread().interrupt();
    List<Result> interrupted = SolutionPath.of(family, LAMBDAS).solve();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(interrupted).hasSize(1);

    Options brief = Options.defaults().withAlgorithm(Algorithm.AT).withMaxIterations(1);
    assertThat(SolutionPath.of(family, LAMBDAS, brief).solve()).hasSize(LAMBDAS.length);
  }

  @Test
  void refusesAParameterThatIsNotFinite() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                SolutionPath.of(
                    lambda -> Models.lasso(gaussian(2, 2), gaussian(2), lambda),
                    new double[] {1, Double.NaN}))
        .withMessageContaining("NaN at [1]");
  }
}
