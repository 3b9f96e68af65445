package org.tfocs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tfocs.Fixtures.dot;
import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

/** Problems in a matrix X on their own routes, against their optimality conditions. */
class MatrixVariableTest {
  private final Random random = new Random(7);

  private static INDArray rowNorms(INDArray matrix) {
    return matrix.norm2(1);
  }

  @ParameterizedTest
  @ValueSource(chars = {'c', 'f'})
  void severalTasksAreSolvedOnAFewRowsOfX(char order) {
    INDArray a = matrix(gaussian(random, 40, 400)).dup(order);
    INDArray b = matrix(gaussian(random, 40, 12));
    double lambda = 0.7 * rowNorms(a.transpose().mmul(b)).maxNumber().doubleValue();
    Result result =
        Tfocs.problem()
            .smooth(Smooth.halfSquaredNorm())
            .affine(Affine.matrix(a, 12).minus(b))
            .prox(Prox.rowL2(lambda))
            .build()
            .solve();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.route()).isEqualTo(Route.WORKING_SET);
    INDArray pull = a.transpose().mmul(b.sub(a.mmul(result.x())));
    double[] norms = entries(rowNorms(result.x()));
    assertThat(Arrays.stream(norms).filter(norm -> norm > 0).count()).isBetween(2L, 200L);
    for (int j = 0; j < norms.length; j++) {
      double[] row = entries(pull.getRow(j));
      if (norms[j] == 0) {
        assertThat(Math.sqrt(dot(row, row))).isLessThan(lambda * (1 + 1e-7));
      } else {
        assertThat(row)
            .containsExactly(
                entries(result.x().getRow(j).mul(lambda / norms[j])), within(1e-6 * lambda));
      }
    }
  }

  /**
   * A chain, with a common factor that makes it ill conditioned, in units that are equal or far
   * apart.
   */
  @ParameterizedTest
  @CsvSource({"0.2, 0", "0.2, 3", "0.01, 0"})
  void theGraphicalLassoTakesNewtonStepsEvenIfItIsNearlyDense(double lambda, double decades) {
    int n = 40;
    double[][] samples = gaussian(random, 30, n);
    double[] units = random.doubles(n).map(u -> Math.pow(10, decades * (u - 0.5))).toArray();
    for (double[] sample : samples) {
      double common = random.nextGaussian();
      Arrays.setAll(sample, j -> sample[j] + (j == 0 ? 0 : 0.6 * sample[j - 1]));
      Arrays.setAll(sample, j -> units[j] * (sample[j] + common));
    }
    INDArray s = matrix(samples).transpose().mmul(matrix(samples)).div(samples.length);
    Result result =
        Models.graphicalLasso(s, lambda).solve(Options.defaults().withMaxIterations(2000));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.route()).as("%s", result.attempts()).isEqualTo(Route.NEWTON);
    assertThat(result.iterations()).isLessThan(80);
    double[] x = result.toArray();
    double[] pull = entries(Smooth.negativeLogDet().gradient(result.x()).add(s).neg());
    for (int k = 0; k < x.length; k++) {
      double slack = 1e-6 * units[k / n] * units[k % n];
      double weight = k / n == k % n ? 0 : lambda;
      if (x[k] == 0) {
        assertThat(Math.abs(pull[k])).isLessThan(weight + slack);
      } else {
        assertThat(pull[k]).isCloseTo(Math.copySign(weight, x[k]), within(slack));
      }
    }
  }

  /**
   * Neighbouring columns differ by a tenth, so accelerated steps alone take thousands of gradients.
   */
  @ParameterizedTest
  @CsvSource({"2, 140", "3, 20", "5, 60"})
  void anIllConditionedMultinomialPathGoesOverToNewtonSteps(int classes, int columns) {
    double[][] rows = gaussian(random, 300, columns);
    int[] labels = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      Arrays.setAll(row, j -> j == 0 ? row[0] : row[j - 1] + 0.1 * row[j]);
      labels[i] =
          random.nextBoolean()
              ? random.nextInt(classes)
              : Math.floorMod((int) (3 * (row[15] - row[5])), classes);
    }
    INDArray a = matrix(rows);
    AffineMap scores = Affine.matrix(a, classes);
    double[] lambdas = {4, 2, 1, 0.5, 0.25, 0.2};
    List<Result> path =
        SolutionPath.of(
                lambda ->
                    Tfocs.problem()
                        .smooth(Smooth.multinomial(labels))
                        .affine(scores)
                        .prox(Prox.l1(lambda))
                        .build(),
                lambdas)
            .solve();
    for (int k = 0; k < lambdas.length; k++) {
      assertThat(path.get(k).status()).isEqualTo(Status.CONVERGED);
      assertThat(path.get(k).route()).isEqualTo(Route.WORKING_SET);
      INDArray x = path.get(k).x();
      assertBalancesL1(
          entries(a.transpose().mmul(Smooth.multinomial(labels).gradient(a.mmul(x)))),
          entries(x),
          lambdas[k]);
    }
    assertThat(path.get(lambdas.length - 1).counts().smooth()).isLessThan(150);
  }

  @Test
  void aMultinomialOnADiagonalMapTakesAcceleratedSteps() {
    int[] classes = random.ints(60, 0, 4).toArray();
    Result result =
        Tfocs.problem()
            .smooth(Smooth.scale(2, Smooth.multinomial(classes)))
            .affine(Affine.diagonal(matrix(gaussian(random, 60, 4))))
            .prox(Prox.elasticNet(0.1, 0.1))
            .build()
            .solve();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.attempts()).isEmpty();
    assertThat(result.algorithm()).isEqualTo(Algorithm.AT);
  }

  private static void assertBalancesL1(double[] gradient, double[] x, double lambda) {
    for (int k = 0; k < x.length; k++) {
      assertThat(gradient[k])
          .isCloseTo(-lambda * Math.signum(x[k]), within(lambda * (x[k] == 0 ? 1 + 1e-6 : 1e-6)));
    }
  }

  /**
   * With years and their squares, too many columns to factor, and a Hessian that is not diagonal.
   */
  @Test
  void aRawMultinomialIsRightOrRefused() {
    double[][] centred = gaussian(random, 900, 75);
    int[] classes = new int[centred.length];
    double[][] raw = new double[centred.length][];
    for (int i = 0; i < centred.length; i++) {
      double year = i % 11 - 5;
      raw[i] = centred[i].clone();
      for (int power = 0; power < 3; power++) {
        centred[i][power] = Math.pow(year / 5, power);
        raw[i][power] = Math.pow(2000 + year, power);
      }
      classes[i] = random.nextDouble() < year * year / 40 ? 0 : random.nextInt(3);
    }
    Function<double[][], Result> fit =
        a ->
            Tfocs.problem()
                .smooth(Smooth.multinomial(classes))
                .affine(Affine.matrix(matrix(a), 3))
                .build()
                .solve(
                    Options.defaults()
                        .withTolerance(1e-5)
                        .withAlgorithm(Algorithm.PANOC)
                        .withMaxIterations(400));
    Result right = fit.apply(centred);
    Result result = fit.apply(raw);
    assertThat(right.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.converged() ? result.objective() : right.objective())
        .isCloseTo(right.objective(), withinPercentage(1e-2));
  }
}
