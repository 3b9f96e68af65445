package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.ops.OperatorHabits.assertNear;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.Conjugate;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Quadratic;
import org.tfocs.api.Separable;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;

/**
 * What every smooth function and rule promises, for each row of {@link SmoothCase}. {@code
 * -Dseeds=40} tries more points.
 */
@PropertyDefaults(generation = GenerationMode.EXHAUSTIVE, shrinking = ShrinkingMode.OFF)
class SmoothContractTest {
  private static final List<SmoothCase> CASES = SmoothCase.all();

  /** A function at a point. */
  record Sample(SmoothCase row, double scale, int seed) {
    SmoothKernel kernel() {
      return row.f().kernel(row.shape());
    }

    double[] point(int which) {
      return row.point(new Draws(1009L * seed + 31L * which + row.name().hashCode()), scale);
    }

    double[] gradient(double[] x) {
      double[] gradient = new double[x.length];
      Arrays.fill(gradient, Double.NaN);
      kernel().valueAndGradient(x, gradient);
      return gradient;
    }
  }

  @Provide
  Arbitrary<SmoothCase> rows() {
    return Arbitraries.of(CASES);
  }

  @Provide
  Arbitrary<Sample> samples() {
    return Combinators.combine(
            rows(),
            Arbitraries.of(1e-8, 1e-3, 1.0, 30.0, 1e8),
            Arbitraries.integers().between(1, Integer.getInteger("seeds", 3)))
        .as(Sample::new);
  }

  @Property
  void valueIsTheFormula(@ForAll("rows") SmoothCase row, @ForAll @IntRange(max = 3) int seed) {
    double[] x = row.point(new Draws(seed), 1);
    double expected = row.formula().applyAsDouble(x);
    assertThat(row.f().value(Nd.create(x, row.shape())))
        .isCloseTo(expected, within(1e-13 * (1 + Math.abs(expected))));
  }

  @Property
  void offersItsCapabilities(@ForAll("rows") SmoothCase row) {
    SmoothKernel kernel = row.f().kernel(row.shape());
    String offered =
        (kernel.quadratic().isPresent() ? "Q" : "")
            + (kernel.diagonalHessian().isPresent() ? "D" : "")
            + (kernel.conjugate().isPresent() ? "C" : "")
            + (kernel.asProx().isPresent() ? "P" : "");
    assertThat(offered).isEqualTo(row.capabilities());
  }

  @Property
  void gradientMatchesDifferences(@ForAll("samples") Sample at) {
    Checks.Report report = Checks.gradient(at.row.f(), Nd.create(at.point(0), at.row.shape()));
    assertThat(report.passed()).as(report.message()).isTrue();
  }

  @Property
  void constantHessianIsTheChangeOfGradient(@ForAll("samples") Sample at) {
    Quadratic hessian = at.kernel().quadratic().orElse(null);
    if (hessian == null) {
      return;
    }
    double[] d = at.point(0);
    double[] product = new double[d.length];
    hessian.hessianTimes(d, product);
    double[] atZero = at.gradient(new double[d.length]);
    double allowed = 1e-13 * (Vectors.norm(product) + Vectors.norm(atZero));
    assertNear(combination(1, at.gradient(d), -1, atZero), product, allowed);
    assertThat(hessian.curvature(d))
        .isCloseTo(
            Vectors.dot(d, product), within(1e-13 * Vectors.norm(d) * Vectors.norm(product)));
    hessian.identityMultiple().ifPresent(s -> assertNear(product, combination(s, d, 0, d)));
  }

  @Property
  void hessianBlocksMatchDifferences(
      @ForAll("rows") SmoothCase row, @ForAll @IntRange(max = 3) int seed) {
    Sample at = new Sample(row, 1, seed);
    assertBlockMatchesDifferences(at.kernel(), at.point(0), 0.6, new Random(seed));
  }

  /** Orders and shares of the entries that take each of its ways to multiply. */
  @ParameterizedTest
  @CsvSource({"13, 0.1", "150, 0.06", "150, 1"})
  void theHessianOfLogDetAndItsPreconditionerOnABand(int order, double share) {
    double[] x = new double[order * order];
    for (int i = 0; i < order; i++) {
      x[i * order + i] = 3 + Math.sin(i);
      x[i * order + (i + 1) % order] = Math.cos(i);
    }
    SmoothKernel kernel = Smooth.negativeLogDet().kernel(new long[] {order, order});
    Random random = new Random(order);
    assertBlockMatchesDifferences(kernel, x, share, random);

    int[] entries = IntStream.range(0, x.length).filter(k -> random.nextDouble() < share).toArray();
    double[] r = random.doubles(entries.length, -1, 1).toArray();
    double[] whole = new double[x.length];
    IntStream.range(0, r.length).forEach(k -> whole[entries[k]] = r[k]);
    INDArray s = symmetricPart(x, order);
    double[] expected = Nd.read("SRS", s.mmul(symmetricPart(whole, order)).mmul(s));
    double[] out = new double[r.length];
    kernel.hessianBlocks().orElseThrow().at(x, entries).precondition(r, out);
    assertThat(out)
        .containsExactly(
            Arrays.stream(entries).mapToDouble(k -> expected[k]).toArray(), within(1e-12));
  }

  private static INDArray symmetricPart(double[] entries, int order) {
    INDArray matrix = Nd.create(entries, order, order);
    return matrix.add(matrix.transpose()).div(2);
  }

  private static void assertBlockMatchesDifferences(
      SmoothKernel kernel, double[] x, double share, Random random) {
    HessianBlocks hessian = kernel.hessianBlocks().orElse(null);
    if (hessian == null) {
      return;
    }
    int[] entries = IntStream.range(0, x.length).filter(k -> random.nextDouble() < share).toArray();
    double[] d = random.doubles(entries.length, -1, 1).toArray();
    double[] whole = new double[x.length];
    IntStream.range(0, d.length).forEach(k -> whole[entries[k]] = d[k]);
    double[] above = new double[x.length];
    double[] below = new double[x.length];
    kernel.valueAndGradient(combination(1, x, 1e-6, whole), above);
    kernel.valueAndGradient(combination(1, x, -1e-6, whole), below);
    double[] expected =
        Arrays.stream(entries).mapToDouble(k -> (above[k] - below[k]) / 2e-6).toArray();
    double[] product = new double[d.length];
    hessian.at(x, entries).times(d, product);
    assertThat(product).containsExactly(expected, within(1e-6 * Vectors.maxAbs(expected) + 1e-8));
  }

  @Property
  void secondDerivativesMatchDifferences(@ForAll("samples") Sample at) {
    double[] x = at.point(0);
    double[] second = new double[x.length];
    at.kernel()
        .diagonalHessian()
        .ifPresent(
            hessian -> {
              hessian.secondDerivatives(x, second);
              double[] above = at.gradient(combination(1 + 1e-6, x, 0, x));
              double[] below = at.gradient(combination(1 - 1e-6, x, 0, x));
              for (int i = 0; i < x.length; i++) {
                double change = 2e-6 * x[i] * second[i];
                double rounding = 1e-15 * (1 + Math.abs(above[i]) + Math.abs(x[i]));
                assertThat(above[i] - below[i])
                    .isCloseTo(change, within(1e-6 * Math.abs(change) + rounding));
              }
            });
  }

  @Property
  void conjugateMeetsFenchelsEqualityAndInequality(@ForAll("samples") Sample at) {
    SmoothKernel kernel = at.kernel();
    Conjugate conjugate = kernel.conjugate().orElse(null);
    if (conjugate == null) {
      return;
    }
    double[] x = at.point(0);
    double[] y = at.gradient(x);
    double value = kernel.value(x);
    double allowed = 1e-7 * (1 + Math.abs(value) + Vectors.norm(x) * Vectors.norm(y));
    double tight = at.scale > 1e4 ? allowed : 1e-5 * allowed;
    double inside = conjugate.feasibleScale(y);
    assertThat(inside).isCloseTo(1, within(1e-7));
    assertThat(value + conjugate.value(combination(inside, y, 0, y)))
        .isCloseTo(Vectors.dot(x, y), within(tight));
    for (double[] other :
        List.of(combination(40, y, 0, y), new Draws(at.seed).normal(3, x.length))) {
      assertThat(value + conjugate.value(other)).isGreaterThan(Vectors.dot(x, other) - tight);
      double scale = conjugate.feasibleScale(other);
      assertThat(scale).isBetween(0.0, 1.0);
      if (scale > 0 && at.row.domain() != SmoothCase.Domain.POSITIVE) {
        assertThat(conjugate.value(combination(scale, other, 0, other))).isFinite();
      }
      if (scale < 1) {
        double beyond = scale == 0 ? 1 : scale * (1 + 1e-6);
        assertThat(conjugate.value(combination(beyond, other, 0, other))).isInfinite();
      }
    }
  }

  /** The prox undoes an explicit gradient step, whose start is therefore the exact answer. */
  @Property
  void proxInvertsAGradientStep(@ForAll("samples") Sample at) {
    SmoothKernel kernel = at.kernel();
    ProxKernel prox = kernel.asProx().orElse(null);
    if (prox == null) {
      return;
    }
    double[] x = at.point(0);
    double value = kernel.value(x);
    assertThat(prox.value(x)).isCloseTo(value, within(1e-12 * (1 + Math.abs(value))));
    for (double step : new double[] {1e-8, 0.7, 1e8}) {
      double[] v = combination(1, x, step, at.gradient(x));
      // Offsets and labels are of size 1, and their rounding does not shrink with x.
      double allowed = 1e-9 * (Vectors.norm(x) + Vectors.norm(v)) + 1e-15 + 1e-14 * step;
      double[] out = new double[x.length];
      Arrays.fill(out, Double.NaN);
      prox.prox(v, step, out);
      assertNear(out, x, allowed);
      prox.separable().ifPresent(terms -> assertTerms(terms, v, step, x, allowed));
      prox.prox(v, step, v);
      assertNear(v, x, allowed);
    }
    prox.separable().ifPresent(terms -> assertValues(terms, x, value, at.gradient(x)));
  }

  private static void assertTerms(
      Separable terms, double[] v, double step, double[] x, double allowed) {
    assertNear(
        IntStream.range(0, v.length).mapToDouble(i -> terms.prox(i, v[i], step)).toArray(),
        x,
        allowed);
  }

  private static void assertValues(Separable terms, double[] x, double value, double[] gradient) {
    double sum = IntStream.range(0, x.length).mapToDouble(i -> terms.value(i, x[i])).sum();
    assertThat(sum).isCloseTo(value, within(1e-12 * (1 + Math.abs(value) + Vectors.norm(x))));
    PiecewiseQuadratic pieces = terms.pieces().orElse(null);
    for (int i = 0; pieces != null && i < x.length; i++) {
      double d = x[i] - pieces.kink(i);
      assertThat(pieces.curvature(i) * d + (d < 0 ? pieces.slopeBelow(i) : pieces.slopeAbove(i)))
          .isCloseTo(gradient[i], within(1e-13 * (1 + Math.abs(gradient[i]))));
    }
  }

  @Property
  void passesNaNOn(@ForAll("rows") SmoothCase row) {
    double[] x = row.point(new Draws(1), 1);
    for (int i = 0; i < x.length; i++) {
      double[] spoilt = x.clone();
      spoilt[i] = Double.NaN;
      SmoothKernel kernel = row.f().kernel(row.shape());
      assertThat(kernel.value(spoilt)).isNaN();
      assertThat(kernel.valueAndGradient(spoilt, new double[x.length])).isNaN();
    }
  }

  @Property
  void takesAnyLayoutOnAnyThreadAfterShipping(@ForAll("rows") SmoothCase row) throws Exception {
    Draws draws = new Draws(2);
    double[] x = row.point(draws, 1);
    SmoothFunction shipped = OperatorHabits.shipped(row.f(), SmoothFunction.class);
    assertNear(
        Draws.entries(shipped.gradient(Nd.create(x, row.shape()))),
        new Sample(row, 1, 0).gradient(x));
    OperatorHabits.assertBlindToLayout(shipped::gradient, x, row.shape());
    OperatorHabits.assertShareable(
        shipped::gradient,
        Stream.generate(() -> Nd.create(row.point(draws, 1), row.shape())).limit(4).toList());
  }

  @Property
  void kernelAllocatesNothing(@ForAll("rows") SmoothCase row) {
    SmoothKernel kernel = row.f().kernel(row.shape());
    double[] x = row.point(new Draws(3), 1);
    double[] gradient = new double[x.length];
    assertThat(OperatorHabits.bytesAllocatedBy(() -> kernel.valueAndGradient(x, gradient)))
        .isZero();
  }

  private static double[] combination(double s, double[] a, double t, double[] b) {
    double[] out = new double[a.length];
    Vectors.combine(s, a, t, b, out);
    return out;
  }
}
