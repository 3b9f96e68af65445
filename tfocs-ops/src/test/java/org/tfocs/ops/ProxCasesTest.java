package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;
import org.tfocs.api.Conjugate;
import org.tfocs.api.Indicator;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Nd;

/** Small inputs with known answers, each of a kind that other solvers have got wrong. */
class ProxCasesTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  static INDArray vector(double... entries) {
    return Nd.create(entries, entries.length);
  }

  static INDArray matrix(int rows, double... entries) {
    return Nd.create(entries, rows, entries.length / rows);
  }

  private static void assertEntries(INDArray actual, double... expected) {
    assertThat(Nd.read("actual", actual)).containsExactly(expected, within(1e-14));
  }

  @Test
  void oneOperatorKeepsNoStateBetweenArguments() {
    ProxFunction nuclear = Prox.nuclear(1);
    assertEntries(nuclear.prox(matrix(2, 2, 1, 1, 2), 1), 1, 1, 1, 1);
    assertEntries(
        nuclear.prox(matrix(3, 3, 0, 0, 0, 2, 0, 0, 0, 0.5), 1), 2, 0, 0, 0, 1, 0, 0, 0, 0);
  }

  @Test
  void memoryOrderAndTypeDoNotMatter() {
    INDArray plain = matrix(2, 3, 0, 4, 0, 2, 0);
    INDArray transposed = matrix(3, 3, 0, 0, 2, 4, 0).transpose();
    INDArray strided =
        matrix(2, 3, 9, 0, 9, 4, 9, 0, 9, 2, 9, 0, 9)
            .get(NDArrayIndex.all(), NDArrayIndex.interval(0, 2, 6));
    for (INDArray v :
        List.of(plain, plain.dup('f'), transposed, strided, plain.castTo(DataType.INT32))) {
      assertEntries(Prox.nuclear(1).prox(v, 1), 2.4, 0, 3.2, 0, 1, 0);
    }
  }

  @Test
  void repeatedEigenvalues() {
    assertEntries(
        Prox.psdTrace(1).prox(matrix(3, 2, 1, 1, 1, 2, 1, 1, 1, 2), 1), 1, 1, 1, 1, 1, 1, 1, 1, 1);
  }

  @Test
  void functionsOfEigenvaluesSymmetriseAndRefuseTheRest() {
    assertEntries(Sets.psdCone().prox(matrix(2, 1, 3, 1, 1), 1), 1.5, 1.5, 1.5, 1.5);
    assertThat(Sets.psdCone().value(matrix(2, 5, 1, 0, 5))).isEqualTo(INFINITY);
    assertThat(Sets.psdCone().value(matrix(2, 1, 2, 2, 1))).isEqualTo(INFINITY);
    assertThat(Prox.negativeLogDet(1).value(matrix(2, 1, 0, 0, 0))).isEqualTo(INFINITY);
    assertThat(Prox.negativeLogDet(1).value(matrix(2, 0, 0, 0, 0))).isEqualTo(INFINITY);
  }

  @Test
  void simplexAddsMass() {
    assertEntries(Sets.simplex(1).prox(vector(0.2, 0.1, 0), 1), 13 / 30.0, 10 / 30.0, 7 / 30.0);
  }

  @Test
  void pointInsideIsUnchanged() {
    INDArray point = vector(0.1, 0.3, 0.7);
    for (Indicator set :
        List.of(
            Sets.l1Ball(2),
            Sets.l1Ball(9, vector(1, 0, 3)),
            Sets.l2Ball(1),
            Sets.lInfBall(1),
            Sets.rowL2Ball(2),
            Sets.groupBalls(new double[] {1}, new int[][] {{2, 0}}),
            Sets.nonNegative(),
            Sets.secondOrderCone(),
            Sets.rotatedCone(),
            Sets.exponentialCone(),
            Sets.monotone(),
            Sets.simplex(1.1),
            Sets.halfspace(point, 1),
            Sets.boxHyperplane(vector(1, 1, 1), 1.1, 0, 1),
            Prox.translate(Sets.l2Ball(99), vector(7, 8, 9)))) {
      assertThat(Nd.read("x", set.prox(point, 1))).containsExactly(0.1, 0.3, 0.7);
    }
    for (Indicator set :
        List.of(
            Sets.psdCone(),
            Sets.nuclearBall(2),
            Sets.spectralBall(1),
            Sets.maxEigenvalueAtMost(1),
            Sets.rank(2))) {
      assertThat(Nd.read("x", set.prox(matrix(2, 0.3, 0.1, 0.1, 0.7), 1)))
          .containsExactly(0.3, 0.1, 0.1, 0.7);
    }
  }

  @Test
  void rankDeficientEquations() {
    INDArray a = matrix(2, 1, 1, 2, 2);
    assertEntries(Sets.affine(a, vector(1, 2)).prox(vector(0, 0), 1), 0.5, 0.5);
    assertThatThrownBy(() -> Sets.affine(a, vector(1, 3)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("empty");
  }

  @Test
  void equationsInVeryDifferentUnitsAllCount() {
    assertEntries(
        Sets.affine(matrix(2, 1e12, 0, 0, 0, 1e-12, 0), vector(1e12, 2e-12))
            .prox(vector(0, 0, 3), 1),
        1,
        2,
        3);
  }

  @Test
  void groupOfZeros() {
    assertEntries(
        Prox.groupL2(1, new int[][] {{0, 1}, {2, 3}}).prox(vector(0, 0, 3, 4), 1), 0, 0, 2.4, 3.2);
  }

  @Test
  void huberChangesBranchAtTauPlusTheStep() {
    assertEntries(Prox.huber(1).prox(vector(0.5, 1.5, 3), 1), 0.25, 0.75, 2);
  }

  @Test
  void outMayHoldNaNOrBeTheInput() {
    INDArray out = vector(Double.NaN, Double.NaN);
    Prox.l1(1).prox(vector(0.2, -3), 1, out);
    assertEntries(out, 0, -2);
    INDArray v = vector(0.2, -3);
    Prox.conjugate(Prox.l1(1)).prox(v, 1, v);
    assertEntries(v, 0.2, -1);
  }

  @Test
  void stepReachesInsideARule() {
    assertEntries(Prox.conjugate(Sets.point(vector(2))).prox(vector(5), 3), -1);
  }

  @Test
  void weightsOfZeroAndInfinity() {
    ProxFunction h = Prox.l1(vector(0, 1, INFINITY));
    assertEntries(h.prox(vector(3, 3, 3), 1), 3, 2, 0);
    assertThat(h.value(vector(3, 2, 0))).isEqualTo(2);
    assertThat(h.value(vector(3, 2, 1e-300))).isEqualTo(INFINITY);
  }

  @Test
  void complexEntriesShrinkInModulus() {
    assertEntries(Prox.complexL1(1).prox(matrix(2, 3, -4, 0.6, 0.6), 1), 2.4, -3.2, 0, 0);
    assertThat(Prox.complexL1(2).value(vector(3, -4))).isEqualTo(10);
  }

  @Test
  void hingeReadsLabelsOfZeroAsMinusOne() {
    assertEntries(Prox.hinge(1, vector(0, 1)).prox(vector(0.5, 0.5), 1), -0.5, 1);
  }

  @Test
  void eachBlockHasItsOwnShape() {
    ProxFunction h =
        Prox.separable(Blocks.of(new long[] {2, 2}, new long[] {1}), Prox.nuclear(1), Prox.l1(2));
    assertEntries(h.prox(vector(2, 1, 1, 2, -5), 1), 1, 1, 1, 1, -3);
  }

  @Test
  void tightFrameMovesOnlyWhatItSees() {
    ProxFunction h = Prox.tightFrame(Prox.l1(1), Affine.dot(vector(3, 4, 0)), 25);
    assertEntries(h.prox(vector(6, 8, 7), 1), 3, 4, 7);
  }

  @Test
  void conjugateOfATightFrameKeepsItsDigitsBesideALargeOffset() {
    // The conjugate of ‖x + b‖ is −⟨b, y⟩ on the unit ball, so its prox projects v + step·b.
    ProxFunction h = Prox.tightFrame(Prox.l2(1), Affine.identity(2).plus(vector(3e8, 4e8)), 1);
    assertEntries(Prox.conjugate(h).prox(vector(0, 0), 1e6), 0.6, 0.8);
  }

  @Test
  void separableSetsMakeASet() {
    Indicator product =
        Prox.separable(
            Blocks.of(new long[] {1}, new long[] {2}), Sets.nonNegative(), Sets.l2Ball(1));
    assertEntries(product.prox(vector(-1, 3, 4), 1), 0, 0.6, 0.8);
  }

  @Test
  void lambdasAreHandedDoublesWhateverTheCallerGives() {
    INDArray whole = Nd4j.createFromArray(1, 3);
    assertEntries(ProxFunction.of(x -> 0, (v, step) -> v.div(2)).prox(whole, 1), 0.5, 1.5);
    assertEntries(Indicator.of(v -> v.div(2)).prox(whole, 1), 0.5, 1.5);
    assertEntries(SmoothFunction.of(x -> 0, x -> x.div(2)).gradient(whole), 0.5, 1.5);
  }

  @Test
  void conjugateOfAUsersFunctionHasAProxButNoValue() {
    ProxFunction h = Prox.conjugate(ProxFunction.of(Prox.l1(1)::value, Prox.l1(1)::prox));
    assertEntries(h.prox(vector(0.2, -3), 7), 0.2, -1);
    assertThat(Prox.eachRow(Prox.scale(2, h)).kernel(new long[] {2, 2}).hasValue()).isFalse();
    assertThatThrownBy(() -> h.value(vector(0, 0)))
        .isInstanceOf(UnsupportedOperationException.class)
        .hasMessageContaining("not known");
  }

  @Test
  void feasibleScaleOfANormIsOneOverItsDualNorm() {
    double[] y = {3, -4};
    assertScale(Prox.l1(2), y, 0.5);
    assertScale(Prox.l2(2), y, 0.4);
    assertScale(Prox.lInf(2), y, 2 / 7.0);
    assertScale(Prox.nonNegativeL1(2), y, 2 / 3.0);
    assertScale(Prox.columnL2(2), y, 0.4);
    assertScale(Prox.rowLInf(2), y, 0.5);
    assertScale(Prox.nuclear(2), y, 0.4);
    assertScale(Prox.sortedL1(vector(3, 1)), y, 4 / 7.0);
    assertScale(
        Prox.sparseGroup(vector(0.2, 0.4), new double[] {1}, new int[][] {{0, 1}}),
        new double[] {8, 12},
        0.1);
    assertScale(Prox.totalVariation1d(2), new double[] {3, 1, -4}, 0.5);
    assertScale(Prox.fusedLasso(1, 2), new double[] {0, 6, 6, 0}, 1 / 3.0);
    assertScale(Prox.scale(2, Prox.translate(Prox.l2(0.5), vector(1, 1))), y, 0.2);
    assertScale(Prox.precompose(Prox.l2(1), -2), y, 0.4);
    assertScale(Prox.plusLinear(Prox.l1(2), vector(0, 1)), y, 0.25);
  }

  private static void assertScale(ProxFunction h, double[] y, double expected) {
    Conjugate conjugate = h.kernel(new long[] {y.length}).conjugate().orElseThrow();
    assertThat(conjugate.feasibleScale(y)).isCloseTo(expected, within(1e-15));
    assertThat(conjugate.value(y)).isEqualTo(INFINITY);
  }

  @Test
  void rulesPassCapabilitiesOn() {
    INDArray c = matrix(2, 1, 2, 3, 4);
    List<UnaryOperator<ProxFunction>> rules =
        List.of(
            h -> Prox.scale(2, h),
            h -> Prox.precompose(h, -2),
            h -> Prox.translate(h, c),
            h -> Prox.plusLinear(h, c),
            h -> Prox.plusQuadratic(h, 2, c),
            Prox::conjugate,
            Prox::eachRow,
            Prox::eachColumn,
            h -> Prox.separable(Blocks.of(new long[] {3}, new long[] {1}), h, Sets.nonNegative()));
    for (var rule : rules) {
      ProxKernel entrywise = rule.apply(Prox.l1(1)).kernel(c.shape());
      assertThat(entrywise.separable().orElseThrow().pieces()).isPresent();
      assertThat(entrywise.groupSeparable()).isEmpty();
      assertThat(entrywise.conjugate()).isPresent();
      ProxKernel grouped = rule.apply(Prox.groupL2(1, new int[][] {{1, 0}})).kernel(c.shape());
      assertThat(grouped.groupSeparable()).isPresent();
      assertThat(grouped.conjugate()).isPresent();
    }
    assertThat(Prox.conjugate(Prox.l1(1)).kernel(c.shape()).isIndicator()).isTrue();
    assertThat(Prox.conjugate(Prox.sortedL1(vector(2, 1))).kernel(new long[] {2}).isIndicator())
        .isTrue();
    assertThat(Prox.eachRow(Prox.scale(2, Prox.l0(1))).kernel(c.shape()).isConvex()).isFalse();
    assertThat(Sets.rank(1).kernel(c.shape()).isConvex()).isFalse();
  }

  @Test
  void exponentialConeProjectsPointsOfEveryProportion() {
    double[] sizes = {0, 1e-30, 1e-9, 1e-3, 0.3, 1, 40, 1e3, 1e9};
    double[] entries = Arrays.stream(sizes).flatMap(s -> DoubleStream.of(s, -s)).toArray();
    ProxKernel cone = Sets.exponentialCone().kernel(new long[] {3});
    for (double x : entries) {
      for (double y : entries) {
        for (double z : entries) {
          double[] v = {x, y, z};
          double[] p = new double[3];
          cone.prox(v, 1, p);
          double[] d = {x - p[0], y - p[1], z - p[2]};
          double size = Math.abs(x) + Math.abs(y) + Math.abs(z);
          double e = 1e-13 * size + Double.MIN_NORMAL;
          // Moreau's conditions, each after a nudge by e towards the inside.
          assertThat(
                  p[1] >= 0 && (p[1] + e) * Math.exp((p[0] - 99 * e) / (p[1] + e)) <= p[2] + 9 * e)
              .as("%s in the cone", Arrays.toString(v))
              .isTrue();
          assertThat(
                  d[0] > -e
                      && (d[0] + e) * Math.exp((d[1] - 99 * e) / (d[0] + e) - 1) <= 9 * e - d[2])
              .as("%s in the polar", Arrays.toString(v))
              .isTrue();
          assertThat(p[0] * d[0] + p[1] * d[1] + p[2] * d[2]).isCloseTo(0, within(e * size));
        }
      }
    }
  }
}
