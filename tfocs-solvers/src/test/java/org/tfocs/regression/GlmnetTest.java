package org.tfocs.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tfocs.regression.Table.vector;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Options;
import org.tfocs.Status;

/** Weights, factors, signs, scaling and cross-validation, against the answers of glmnet.R. */
class GlmnetTest {
  private static final Table DATA = Table.read("diabetes.csv");
  private static final int[] SIGNS = {0, 1, 0, -1, 1, 0, -1, 0, 0, 0};

  private final INDArray weights =
      vector(IntStream.range(0, 442).mapToDouble(i -> i % 4).toArray());
  private final INDArray factors = vector(0, 1, 2, Double.POSITIVE_INFINITY, 1, 1, 0.5, 1, 3, 1);
  private final Regression gaussian = DATA.lasso();
  private final Regression poisson = gaussian.withFamily(Family.POISSON);
  private final Regression binomial =
      Regression.lasso(
              DATA.x(), vector(Arrays.stream(DATA.response()).map(y -> y > 140 ? 1 : -1).toArray()))
          .withFamily(Family.BINOMIAL);

  @Test
  void weighsRows() throws IOException {
    checkFit("weights", gaussian.withWeights(weights), 1);
  }

  @Test
  void scalesPenalties() throws IOException {
    checkFit("factors", gaussian.withPenaltyFactors(factors), 1);
  }

  @Test
  void constrainsSigns() throws IOException {
    checkFit("signs", gaussian.withSigns(SIGNS), 1);
  }

  @Test
  void leavesOutScalingOrTheIntercept() throws IOException {
    checkFit("raw", gaussian.withStandardization(false), 5);
    checkFit("origin", gaussian.withIntercept(false), 1);
    checkFit("rawOrigin", gaussian.withIntercept(false).withStandardization(false), 5);
    checkFit("poissonRaw", poisson.withAlpha(0.5).withStandardization(false), 2);
  }

  @Test
  void doesAllAtOnce() throws IOException {
    checkFit(
        "binomialAll",
        binomial.withAlpha(0.3).withWeights(weights).withPenaltyFactors(factors).withSigns(SIGNS),
        0.01);
  }

  @Test
  void crossValidates() throws IOException {
    checkValidation("cvGaussian", gaussian.withWeights(weights), 30);
    checkValidation("cvBinomial", binomial, 0.2);
    checkValidation("cvPoisson", poisson, 30);
  }

  private static void checkFit(String name, Regression model, double lambda) throws IOException {
    Fit fit = model.withOptions(Options.defaults().withTolerance(1e-11)).fit(lambda);
    assertThat(fit.converged()).as("%s", fit.result()).isTrue();
    check(name, new double[] {model.lambdaMax(), fit.intercept()}, Table.coefficients(fit));
  }

  private static void checkValidation(String name, Regression model, double first)
      throws IOException {
    int[] folds = IntStream.range(0, 442).map(i -> i % 5).toArray();
    CrossValidation cv =
        model.crossValidate(folds, DoubleStream.iterate(first, l -> l / 2).limit(8).toArray());
    assertThat(cv.status()).isEqualTo(Status.CONVERGED);
    check(
        name,
        new double[] {cv.minimum().lambda(), cv.oneStandardError().lambda()},
        cv.errors(),
        cv.standardErrors());
  }

  private static void check(String name, double[]... parts) throws IOException {
    double[] expected = Table.numbers(Table.json("glmnet.json").get(name));
    double[] actual = Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i]).as("%s[%s]", name, i).isCloseTo(expected[i], withinPercentage(1e-3));
    }
  }
}
