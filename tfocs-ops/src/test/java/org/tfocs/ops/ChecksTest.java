package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tfocs.ops.Draws.entries;
import static org.tfocs.ops.Draws.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.ArrayFunction;
import org.tfocs.api.Indicator;
import org.tfocs.api.MapKernel;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.ScalarFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;

/** Plants each mistake in an operator that is otherwise right, and expects it to be named. */
class ChecksTest {
  private static final ScalarFunction L1 = x -> Arrays.stream(entries(x)).map(Math::abs).sum();

  private final Draws draws = new Draws(8);

  private static INDArray each(INDArray x, DoubleUnaryOperator function) {
    return Nd.create(Arrays.stream(entries(x)).map(function).toArray(), x.shape());
  }

  private static INDArray shrink(INDArray v, double by) {
    return each(v, x -> Math.signum(x) * Math.max(0, Math.abs(x) - by));
  }

  private static void passes(Checks.Report report) {
    assertThat(report.passed()).as(report.message()).isTrue();
  }

  private static void finds(Checks.Report report, String... words) {
    assertThat(report.passed()).as(report.message()).isFalse();
    assertThat(report.message()).contains(words);
  }

  @ParameterizedTest
  @CsvSource({"5, 1", "5, 1e-8", "5, 1e8", "300, 1", "300, 1e-8", "300, 1e8"})
  void gradientMistakes(int size, double unit) {
    INDArray x = vector(draws.normal(unit, size));
    ScalarFunction value = z -> Arrays.stream(entries(z)).map(t -> Math.sin(t / unit)).sum();
    ArrayFunction right = z -> each(z, t -> Math.cos(t / unit) / unit);
    passes(Checks.gradient(SmoothFunction.of(value, right), x));
    finds(
        Checks.gradient(SmoothFunction.of(value, z -> each(right.apply(z), g -> -g)), x),
        "wrong sign");
    finds(
        Checks.gradient(SmoothFunction.of(value, z -> each(right.apply(z), g -> 2 * g)), x),
        "2.000 times");
    finds(
        Checks.gradient(SmoothFunction.of(value, z -> each(right.apply(z), g -> 1.0001 * g)), x),
        "constant factor");
    finds(Checks.gradient(SmoothFunction.of(value, z -> each(z, t -> 0)), x), "gradient");
    finds(
        Checks.gradient(SmoothFunction.of(value, z -> right.apply(z).putScalar(3, 0)), x),
        "does not match",
        size == 5 ? "at [3]" : "direction");
  }

  @Test
  void gradientAtAMinimumAndNearAnEdge() {
    passes(Checks.gradient(Smooth.sum(Smooth.huber(1), Smooth.constant(5)), vector(0, 0)));
    passes(Checks.gradient(Smooth.logBarrier(), vector(1e-6, 1)));
    finds(Checks.gradient(Smooth.logBarrier(), vector(-1, 1)), "inside the domain");
    finds(Checks.gradient(Smooth.negativeEntropy(), vector(0, 1)), "inside the domain");
  }

  @Test
  void badConduct() {
    INDArray x = vector(1, 2);
    ScalarFunction square = Smooth.halfSquaredNorm()::value;
    int[] calls = {0};
    finds(Checks.gradient(SmoothFunction.of(square, z -> z.muli(2)), x), "changes its argument");
    finds(Checks.gradient(SmoothFunction.of(square, z -> vector(1, 2, 3)), x), "[3]", "[2]");
    finds(Checks.gradient(SmoothFunction.of(square, z -> vector(1, Double.NaN)), x), "NaN");
    finds(Checks.gradient(SmoothFunction.of(square, z -> vector(1, calls[0]++)), x), "keeps state");
    finds(Checks.prox(ProxFunction.of(square, (v, t) -> v.divi(1 + t)), x), "changes its argument");
    assertThat(entries(x)).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource({"6, 1", "6, 1e-8", "6, 1e8", "200, 1"})
  void proxMistakes(int size, double unit) {
    INDArray v = vector(draws.normal(2 * unit, size));
    ScalarFunction h = x -> unit * L1.apply(x);
    passes(Checks.prox(ProxFunction.of(h, (u, t) -> shrink(u, unit * t)), v));
    finds(Checks.prox(ProxFunction.of(h, (u, t) -> shrink(u, unit)), v), "ignores its step");
    finds(Checks.prox(ProxFunction.of(h, (u, t) -> shrink(u, unit / t)), v), "1/step");
    finds(Checks.prox(ProxFunction.of(h, (u, t) -> shrink(u, -unit * t)), v), "wrong sign");
    finds(
        Checks.prox(ProxFunction.of(h, (u, t) -> each(shrink(u, unit * t), p -> -p)), v),
        "wrong sign");
    finds(
        Checks.prox(ProxFunction.of(x -> -h.apply(x), (u, t) -> shrink(u, unit * t)), v),
        "wrong sign");
    finds(Checks.prox(ProxFunction.of(h, (u, t) -> shrink(u, 3 * unit * t)), v), "3.000 times");
    finds(
        Checks.prox(ProxFunction.of(h, (u, t) -> each(u, p -> p / (1 + t))), v),
        "value does not match");
    finds(Checks.prox(ProxFunction.of(h, (u, t) -> u), v), "value does not match");
  }

  @Test
  void projectionMistakes() {
    INDArray v = vector(3, -0.5, 0.2, -2);
    ArrayFunction clip = u -> each(u, p -> Math.max(-1, Math.min(1, p)));
    passes(Checks.prox(Indicator.of(clip), v));
    ArrayFunction rescale = u -> each(u, p -> p / Math.max(1, Vectors.maxAbs(entries(u))));
    finds(Checks.prox(Indicator.of(rescale), v), "not the nearest point");
    finds(
        Checks.prox(ProxFunction.of(Sets.l2Ball(1)::value, (u, t) -> clip.apply(u)), v),
        "leaves the domain");
  }

  @Test
  void noProxOfTheCatalogueRaisesAFalseAlarm() {
    List<String> alarms = new ArrayList<>();
    Random random = new Random(3);
    for (int round = 0; round < Integer.getInteger("seeds", 1); round++) {
      for (ProxRows.Row row : ProxRows.ALL) {
        for (double scale : new double[] {1e-8, 1, 1e8}) {
          ProxDraw draw = new ProxDraw(random, scale, row.takes().draw(random));
          Checks.Report report = Checks.prox(row.make().apply(draw), draw.array());
          if (!report.passed()) {
            alarms.add(row.name() + " at scale " + scale + ": " + report.message());
          }
        }
      }
    }
    assertThat(alarms).isEmpty();
  }

  @Test
  void roundingAtASteepKinkIsNoMistakeEvenIfVIsOutsideTheDomain() {
    for (int round = 0; round < 20; round++) {
      AffineMap frame = Affine.scale(3, Affine.dct(2)).plus(vector(draws.normal(1e8, 2)));
      ProxFunction h = Prox.tightFrame(Prox.l1(vector(Double.POSITIVE_INFINITY, 1e9)), frame, 9);
      INDArray v = vector(draws.normal(1e8, 2));
      passes(Checks.prox(h, v));
      passes(Checks.prox(Prox.conjugate(h), v));
    }
  }

  @Test
  void proxThatIsNotConvexPasses() {
    ScalarFunction count = x -> Arrays.stream(entries(x)).filter(p -> p != 0).count();
    passes(
        Checks.prox(
            ProxFunction.of(count, (u, t) -> each(u, p -> p * p > 2 * t ? p : 0)), draws.array(9)));
  }

  /** The prox of ½x², with no value, and with the mistakes that only a kernel can make. */
  private record Planted(String mistake) implements ProxKernel {
    @Override
    public double value(double[] x) {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean hasValue() {
      return false;
    }

    @Override
    public void prox(double[] v, double step, double[] out) {
      if (mistake.equals("in place")) {
        Arrays.fill(out, 0);
      }
      for (int i = 0; i < v.length; i++) {
        double old = mistake.equals("old contents") ? 0 * out[i] : 0;
        out[i] = old + v[i] / (mistake.equals("its step") ? 2 : 1 + step);
      }
    }
  }

  @Test
  void kernelMistakes() {
    passes(Checks.prox(ProxFunction.ofKernel(shape -> new Planted("none")), vector(1, 2)));
    for (String mistake : new String[] {"in place", "old contents", "its step"}) {
      finds(
          Checks.prox(ProxFunction.ofKernel(shape -> new Planted(mistake)), vector(1, 2)), mistake);
    }
    MapKernel forgetful =
        new MapKernel() {
          @Override
          public void forward(double[] x, double[] out) {
            out[0] = x[0];
          }

          @Override
          public void adjoint(double[] y, double[] out) {
            out[0] = y[0];
          }
        };
    finds(
        Checks.adjoint(AffineMap.ofKernel(new long[] {2}, new long[] {1}, shape -> forgetful)),
        "the adjoint",
        "old contents");
  }

  @ParameterizedTest
  @CsvSource({"1", "1e-8", "1e8"})
  void adjointMistakes(double unit) {
    AffineMap a = Affine.scale(unit, Affine.matrix(Nd.create(new double[] {1, 2, 0, 1}, 2, 2)));
    AffineMap inverse =
        Affine.scale(1 / unit, Affine.matrix(Nd.create(new double[] {1, -2, 0, 1}, 2, 2)));
    INDArray b = vector(unit, unit);
    passes(adjoint(a::apply, a::adjoint));
    finds(adjoint(a::apply, y -> a.adjoint(y).neg()), "wrong sign");
    finds(adjoint(a::apply, y -> a.adjoint(y).div(4)), "0.2500 times");
    finds(adjoint(a::apply, a::apply), "the map itself");
    finds(adjoint(a::apply, inverse::apply), "inverse");
    finds(adjoint(a::apply, inverse::adjoint), "not the transpose");
    finds(adjoint(a::apply, y -> a.adjoint(y).castTo(DataType.FLOAT)), "single precision");
    finds(adjoint(a.minus(b)::apply, a::adjoint), "the map has an offset");
    finds(adjoint(a::apply, y -> a.adjoint(y).add(b)), "the adjoint has an offset");
    finds(adjoint(x -> each(a.apply(x), Math::abs), a::adjoint), "not linear");
  }

  private static Checks.Report adjoint(ArrayFunction forward, ArrayFunction adjoint) {
    return Checks.adjoint(AffineMap.linear(new long[] {2}, new long[] {2}, forward, adjoint));
  }
}
