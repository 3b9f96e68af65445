package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tfocs.ops.AffineTest.refuses;
import static org.tfocs.ops.Draws.entries;
import static org.tfocs.ops.Draws.vector;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Nd;
import org.tfocs.ops.internal.losses.WrightOmega;

class SmoothTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Test
  void extremeScoresNeitherOverflowNorLoseTheirDigits() {
    SmoothFunction logistic = Smooth.logistic(vector(1));
    assertThat(logistic.value(vector(-1000))).isEqualTo(1000);
    assertThat(entries(logistic.gradient(vector(-1000)))).containsExactly(-1);
    assertThat(logistic.value(vector(100))).isCloseTo(Math.exp(-100), withinPercentage(1e-12));
    assertThat(Smooth.logSumExp(1).value(vector(1000, 1000))).isEqualTo(1000 + Math.log(2));
    SmoothFunction multinomial = Smooth.multinomial(new int[] {0});
    assertThat(multinomial.value(vector(-1000, 1000))).isEqualTo(2000);
    assertThat(entries(multinomial.gradient(vector(100, 0)))[0])
        .isCloseTo(-Math.exp(-100), withinPercentage(1e-12));
    assertThat(Smooth.poisson(vector(3)).value(vector(1e308))).isEqualTo(INFINITY);
  }

  @Test
  void huberProxOnBothSidesOfItsBranch() {
    double[] v = {0.5, 1.5, 3};
    Smooth.huber(1).kernel(new long[] {3}).asProx().orElseThrow().prox(v, 1, v);
    assertThat(v).containsExactly(0.25, 0.75, 2);
  }

  @Test
  void valueIsInfiniteOutsideTheDomain() {
    assertThat(Smooth.logBarrier().value(vector(1, 0))).isEqualTo(INFINITY);
    assertThat(Smooth.negativeEntropy().value(vector(1, -1e-3))).isEqualTo(INFINITY);
    assertThat(Smooth.poissonIdentity(vector(1)).value(vector(0))).isEqualTo(INFINITY);
    assertThat(Smooth.poissonIdentity(vector(0)).value(vector(-1))).isEqualTo(INFINITY);
    INDArray negativeDefinite = Nd.create(new double[] {-1, 0, 0, -1}, 2, 2);
    assertThat(Smooth.negativeLogDet().value(negativeDefinite)).isEqualTo(INFINITY);
  }

  @Test
  void edgeOfAClosedDomainHasAFiniteGradient() {
    assertThat(Smooth.negativeEntropy().value(vector(1, 0))).isZero();
    assertThat(entries(Smooth.negativeEntropy().gradient(vector(0)))[0]).isBetween(-750.0, -700.0);
    assertThat(entries(Smooth.poissonIdentity(vector(0)).gradient(vector(0)))).containsExactly(1);
  }

  @Test
  void observationOfWeightZeroCountsForNothing() {
    SmoothFunction f = Loss.poisson().bind(vector(2, 0), vector(0, 3));
    assertThat(f.value(vector(1e6, 0))).isEqualTo(3);
    assertThat(entries(f.gradient(vector(1e6, 0)))).containsExactly(0, 3);
  }

  @Test
  void blocksOfOneClassAddUpToTheWhole() throws Exception {
    for (Loss original :
        List.of(Loss.logistic(), Loss.squaredHinge(), Loss.poisson(), Loss.huber(1))) {
      Loss loss = OperatorHabits.shipped(original, Loss.class);
      double parts =
          loss.bind(vector(0, 0)).value(vector(0.3, -2)) + loss.bind(vector(1)).value(vector(0.5));
      assertThat(parts)
          .isCloseTo(loss.bind(vector(0, 0, 1)).value(vector(0.3, -2, 0.5)), within(1e-14));
    }
  }

  @Test
  void concaveQuadraticHasAGradientButNoProx() {
    SmoothFunction f =
        Smooth.quadratic(Nd.create(new double[] {-2, 0, 0, -1}, 2, 2), vector(1, 1), 0);
    assertThat(entries(f.gradient(vector(1, 1)))).containsExactly(-1, 0);
    assertThat(f.kernel(new long[] {2}).asProx()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 130})
  void gradientOfNegativeLogDetIsMinusTheInverse(int n) {
    INDArray x = Nd.create(new Draws(n).definite(1, n), n, n);
    double[] product = entries(Smooth.negativeLogDet().gradient(x).mmul(x));
    assertThat(product)
        .containsExactly(
            IntStream.range(0, n * n).mapToDouble(k -> k % (n + 1) == 0 ? -1 : 0).toArray(),
            within(1e-11));
  }

  @Test
  void wrightOmegaInvertsItsDefinition() {
    for (double w = 1e-30; w < 1e300; w *= 1.7) {
      assertThat(WrightOmega.of(w + Math.log(w))).isCloseTo(w, withinPercentage(2e-12));
    }
  }

  @Test
  void badArgumentsAreNamed() {
    SmoothFunction square = Smooth.halfSquaredNorm();
    INDArray skew = Nd.create(new double[] {1, 2, 0, 1}, 2, 2);
    INDArray wide = Nd.zeros(2, 3);
    refuses(() -> Smooth.logistic(vector(1, 2)), "labels must be ±1, or 0 and 1", "2.0 at [1]");
    refuses(() -> Smooth.squaredHinge(vector(1, 0, -1)), "0 at [1]", "-1 at [2]");
    refuses(() -> Smooth.logistic(vector(1, 0)).value(vector(1, 2, 3)), "[3]", "[2]");
    refuses(() -> Smooth.poisson(vector(1, -1)), "non-negative", "[1]");
    refuses(() -> Loss.squared().bind(vector(1, Double.NaN)), "labels must be finite", "[1]");
    refuses(() -> Loss.squared().bind(vector(1), vector(-1)), "weights must be non-negative");
    refuses(() -> Loss.squared().bind(vector(1), vector(1, 1)), "weights has shape [2]");
    refuses(() -> Loss.multinomial().bind(vector(0.5)), "class numbers");
    refuses(() -> Smooth.multinomial(new int[] {0, 3}).value(wide), "3 columns", "is 3");
    refuses(() -> Smooth.multinomial(new int[] {0, 1, 1}).value(wide), "[2, 3]", "3 labels");
    refuses(() -> Smooth.halfSquaredNorm(vector(1, INFINITY)), "w must be finite");
    refuses(() -> Smooth.huber(0), "tau");
    refuses(() -> Smooth.logSumExp(-1), "sigma");
    refuses(() -> Smooth.negativeLogDet().value(wide), "square", "[2, 3]");
    refuses(() -> Smooth.quadratic(wide, vector(1, 1), 0), "P must be a square");
    refuses(() -> Smooth.quadratic(skew, vector(1, 1, 1), 0), "q has shape [3]");
    refuses(() -> Smooth.quadratic(Affine.identity(1).plus(vector(1)), vector(1), 0), "offset");
    refuses(() -> Smooth.scale(Double.NaN, square), "lambda");
    refuses(Smooth::sum, "number of functions");
    refuses(() -> Smooth.compose(square, Affine.identity(2)).value(wide), "[2, 3]", "[2]");
    refuses(() -> Smooth.moreauEnvelope(Prox.l1(1), 0), "mu");
    refuses(() -> Smooth.moreauEnvelope(Prox.l0(1), 1).value(wide), "convex");
    refuses(() -> Smooth.separable(Blocks.of(new long[] {2}), square, square), "2 functions");
  }
}
