package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.indexing.INDArrayIndex;
import org.nd4j.linalg.indexing.NDArrayIndex;
import org.tfocs.api.Conjugate;
import org.tfocs.api.GroupSeparable;
import org.tfocs.api.Indicator;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Separable;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;

/** What every row of {@link ProxRows} must satisfy, and the conjugate of every convex one. */
@PropertyDefaults(tries = 25, shrinking = ShrinkingMode.OFF)
class ProxContractTest {
  private static final double TOLERANCE = 1e-11;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Example
  void everyFactoryHasARow() {
    assertThat(
            Stream.of(Prox.class, Sets.class)
                .flatMap(factory -> Arrays.stream(factory.getMethods()))
                .filter(method -> ProxFunction.class.isAssignableFrom(method.getReturnType()))
                .map(Method::getName))
        .hasSameElementsAs(ProxRows.ALL.stream().map(ProxRows.Row::name).toList());
  }

  @Property(seed = "1")
  void proxIsOptimalForItsOwnValue(@ForAll long seed) {
    forEach(seed, 3, ProxContractTest::checkOptimal);
  }

  private static void checkOptimal(Trial t) {
    if (!t.kernel.hasValue()) {
      return;
    }
    double atProx = t.value(t.x);
    double[] pull = difference(t.v, t.x);
    for (double reach : new double[] {1e-3, 0.1, 1, 10}) {
      double[] near = t.moved(t.x, reach);
      double[] feasible = t.prox(t.moved(t.v, reach), t.step * t.draw.magnitude(reach / 5));
      for (double[] z : List.of(near, feasible)) {
        double[] move = difference(z, t.x);
        double rise = t.step * (t.value(z) - atProx) - Vectors.dot(pull, move);
        // A convex h must lie above its tangent; any other only has to lose to the prox.
        double allowed = t.kernel.isConvex() ? 0 : Vectors.dot(move, move) / 2;
        double size = t.size + Vectors.norm(z);
        double terms = size * size + t.step * (Math.abs(atProx) + t.draw.scale * size);
        assertThat(rise + allowed).isGreaterThanOrEqualTo(-TOLERANCE * terms);
      }
    }
  }

  @Property(seed = "2")
  void valueAcceptsItsOwnProxAtAnyScaleAndStep(@ForAll long seed) {
    forEach(
        seed,
        8,
        t -> {
          assertThat(Vectors.isFinite(t.x)).as("finite").isTrue();
          if (t.kernel.isIndicator()) {
            assertThat(t.value(t.x)).isZero();
            t.assertSame(t.prox(t.v, 1), t.x);
            t.assertSame(t.prox(t.x, t.step), t.x);
          } else if (t.kernel.hasValue()) {
            assertThat(t.value(t.x)).isFinite();
          }
          assertThat(t.kernel.isIndicator() || !(t.h instanceof Indicator)).isTrue();
        });
  }

  @Property(seed = "8", tries = 10)
  void extremeStepsStayFiniteAndInTheDomain(@ForAll long seed) {
    forEach(
        seed,
        0,
        t -> {
          for (double step : new double[] {1e-60, 1e40}) {
            double[] x = t.prox(t.v, step);
            assertThat(Vectors.isFinite(x)).as("finite at step %s", step).isTrue();
            if (t.kernel.hasValue()) {
              assertThat(t.value(x)).as("value at step %s", step).isFinite();
            }
          }
        });
  }

  @Property(seed = "3")
  void convexProxIsFirmlyNonexpansive(@ForAll long seed) {
    forEach(
        seed,
        3,
        t -> {
          double[] other = t.moved(t.v, t.draw.magnitude(3) / 100);
          double[] change = difference(t.prox(other, t.step), t.x);
          double[] cause = difference(other, t.v);
          double slack = TOLERANCE * (t.size + Vectors.norm(other)) * Vectors.norm(cause);
          if (t.kernel.isConvex()) {
            assertThat(Vectors.dot(change, change))
                .isLessThanOrEqualTo(Vectors.dot(change, cause) + slack);
          }
        });
  }

  @Property(seed = "4", tries = 10)
  void kernelWorksInPlaceAndOutlivesNaN(@ForAll long seed) {
    forEach(
        seed,
        2,
        t -> {
          for (double bad : new double[] {Double.NaN, INFINITY}) {
            double[] spoilt = t.v.clone();
            spoilt[t.draw.random.nextInt(spoilt.length)] = bad;
            t.prox(spoilt, t.step);
            if (t.kernel.hasValue()) {
              t.kernel.value(spoilt);
            }
          }
          double[] inPlace = t.v.clone();
          t.kernel.prox(inPlace, t.step, inPlace);
          t.assertSame(inPlace, t.x);
        });
  }

  @Property(seed = "5")
  void conjugateMeetsFenchelYoungAndScalesIntoItsDomain(@ForAll long seed) {
    forEach(seed, 1, t -> t.kernel.conjugate().ifPresent(c -> checkConjugate(t, c)));
  }

  private static void checkConjugate(Trial t, Conjugate conjugate) {
    double[] y = t.v.clone();
    Vectors.scale(1 / t.step, y, y);
    Prox.conjugate(t.h).kernel(t.draw.shape).prox(y, 1 / t.step, y);
    double[] sum = t.x.clone();
    Vectors.addScaled(sum, t.step, y, sum);
    t.assertSame(sum, t.v);
    double[] wild = t.moved(y, 1);
    double scale = conjugate.feasibleScale(wild);
    assertThat(scale).isBetween(0.0, 1.0);
    assertThat(conjugate.feasibleScale(y))
        .satisfiesAnyOf(s -> assertThat(s).isZero(), s -> assertThat(s).isGreaterThan(1 - 1e-8));
    if (scale > 0) {
      Vectors.scale(scale, wild, wild);
      assertThat(Math.abs(conjugate.value(wild)))
          .as("at the feasible scale")
          .satisfiesAnyOf(
              value -> assertThat(value).isFinite(),
              value -> assertThat(t.name).containsIgnoringCase("entropy"));
    }
    if (t.kernel.hasValue()) {
      double value = t.value(t.x);
      double slack = 100 * TOLERANCE * (Math.abs(value) + t.size * t.size * (1 + 1 / t.step));
      assertThat(value + conjugate.value(y)).isCloseTo(Vectors.dot(t.x, y), within(slack));
      assertThat(value + conjugate.value(wild)).isGreaterThan(Vectors.dot(t.x, wild) - slack);
    }
  }

  @Property(seed = "6")
  void entriesPiecesAndGroupsAgreeWithTheWhole(@ForAll long seed) {
    forEach(
        seed,
        2,
        t -> {
          t.kernel.separable().ifPresent(entries -> checkEntries(t, entries));
          t.kernel.groupSeparable().ifPresent(groups -> checkGroups(t, groups));
        });
  }

  private static void checkEntries(Trial t, Separable entries) {
    t.assertSame(t.each(i -> entries.prox(i, t.v[i], t.step)), t.x);
    for (double[] point : List.of(t.x, t.v)) {
      t.assertValue(Arrays.stream(t.each(i -> entries.value(i, point[i]))).sum(), point);
    }
    entries
        .pieces()
        .ifPresent(
            pieces -> {
              double[] expected = t.each(i -> proxOf(pieces, i, t.v[i], t.step));
              t.assertSame(t.x, expected);
              for (int i = 0; i < expected.length; i++) {
                assertThat(pieces.slopeBelow(i))
                    .isFinite()
                    .isLessThanOrEqualTo(pieces.slopeAbove(i));
                double margin = 1e-6 * t.size;
                double left = proxOf(pieces, i, t.v[i] - margin, t.step);
                if (left == proxOf(pieces, i, t.v[i] + margin, t.step)) {
                  assertThat(t.x[i] - left).as("off the kink or bound").isZero();
                }
              }
            });
  }

  private static double proxOf(PiecewiseQuadratic pieces, int i, double v, double step) {
    double d = v - pieces.kink(i);
    double past =
        Math.max(d - step * pieces.slopeAbove(i), 0) + Math.min(d - step * pieces.slopeBelow(i), 0);
    double free = pieces.kink(i) + past / (1 + step * pieces.curvature(i));
    return Math.min(Math.max(free, pieces.lower(i)), pieces.upper(i));
  }

  private static void checkGroups(Trial t, GroupSeparable capability) {
    int[][] groups = capability.groups();
    assertThat(Arrays.stream(groups).flatMapToInt(Arrays::stream).sorted().toArray())
        .isEqualTo(IntStream.range(0, t.v.length).toArray());
    double[] assembled = new double[t.v.length];
    double[] part = new double[t.v.length + 1];
    double sum = 0;
    for (int g = 0; g < groups.length; g++) {
      int[] members = groups[g];
      Arrays.setAll(part, k -> k < members.length ? t.v[members[k]] : Double.NaN);
      capability.prox(g, part, t.step);
      sum += capability.value(g, part);
      for (int k = 0; k < members.length; k++) {
        assembled[members[k]] = part[k];
      }
    }
    t.assertSame(assembled, t.x);
    t.assertValue(sum, t.x);
  }

  @Property(seed = "9", tries = 1)
  void theUsersCheckPasses(@ForAll long seed) {
    forEach(
        seed,
        1,
        t -> {
          if (t.kernel.hasValue()) {
            Checks.Report report = Checks.prox(t.h, t.draw.array(t.v));
            assertThat(report.passed()).as(report.message()).isTrue();
          }
        });
  }

  @Property(seed = "7", tries = 1)
  void ordersViewsCopiesAndThreadsGiveTheSameProx(@ForAll long seed) {
    forEach(
        seed,
        1,
        t -> {
          INDArray v = t.draw.array(t.v);
          INDArray view = strided(v);
          List<CompletableFuture<INDArray>> results = new ArrayList<>();
          for (INDArray argument : List.of(v, v.dup('f'), view)) {
            results.add(
                CompletableFuture.supplyAsync(
                    () -> t.h.prox(argument, t.step), work -> new Thread(work).start()));
          }
          t.assertSame(Nd.read("x", reserialized(t.h).prox(v, t.step)), t.x);
          results.forEach(result -> t.assertSame(Nd.read("x", result.join()), t.x));
          t.h.prox(view, t.step, view);
          t.assertSame(Nd.read("x", view), t.x);
          assertThat(Nd.read("v", v)).isEqualTo(t.v);
        });
  }

  private static INDArray strided(INDArray v) {
    long[] paired = Arrays.copyOf(v.shape(), v.rank() + 1);
    paired[v.rank()] = 2;
    INDArrayIndex[] second = new INDArrayIndex[paired.length];
    Arrays.setAll(second, axis -> axis < v.rank() ? NDArrayIndex.all() : NDArrayIndex.point(1));
    return Nd.zeros(paired).get(second).assign(v);
  }

  private static ProxFunction reserialized(ProxFunction h) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(h);
      out.flush();
      return (ProxFunction)
          new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  /** Runs a check on every row, with v and the step off the row's scale by up to 10^±spread. */
  private static void forEach(long seed, double spread, Consumer<Trial> check) {
    Random random = new Random(seed);
    List<Trial> trials = new ArrayList<>();
    for (ProxRows.Row row : ProxRows.ALL) {
      ProxDraw draw =
          new ProxDraw(random, Math.pow(10, random.nextInt(17) - 8), row.takes().draw(random));
      ProxFunction h = row.make().apply(draw);
      trials.add(new Trial(row.name(), h, draw, spread));
      if (h.kernel(draw.shape).isConvex()) {
        trials.add(new Trial("conjugate of " + row.name(), Prox.conjugate(h), draw, spread));
      }
    }
    assertAll(trials.stream().map(trial -> () -> trial.run(check)));
  }

  private static double[] difference(double[] a, double[] b) {
    double[] difference = new double[a.length];
    Vectors.addScaled(a, -1, b, difference);
    return difference;
  }

  /** One operator with x, its prox at v. */
  private static final class Trial {
    final String name;
    final ProxFunction h;
    final ProxDraw draw;
    final ProxKernel kernel;
    final double[] v;
    final double step;
    final double[] x;

    /** The size of the terms that x is made of, and so of its rounding. */
    final double size;

    Trial(String name, ProxFunction h, ProxDraw draw, double spread) {
      this.name = name;
      this.h = h;
      this.draw = draw;
      this.kernel = h.kernel(draw.shape);
      this.v = draw.entries();
      Vectors.scale(draw.magnitude(spread), v, v);
      this.step = draw.magnitude(spread);
      this.x = prox(v, step);
      this.size = Vectors.norm(v) + Vectors.norm(x) + draw.scale * (1 + step);
    }

    void run(Consumer<Trial> check) {
      try {
        check.accept(this);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(
            "%s at scale %s, step %s, v = %s, x = %s: %s"
                .formatted(name, draw.scale, step, Arrays.toString(v), Arrays.toString(x), e),
            e);
      }
    }

    /** Takes a prox into an array full of NaN, and checks that the argument is left alone. */
    double[] prox(double[] point, double at) {
      double[] argument = point.clone();
      double[] out = each(i -> Double.NaN);
      kernel.prox(argument, at, out);
      assertThat(argument).isEqualTo(point);
      return out;
    }

    /** Asks a fresh kernel, which cannot remember that the point is its own prox. */
    double value(double[] point) {
      return h.kernel(draw.shape).value(point);
    }

    double[] each(IntToDoubleFunction entry) {
      return IntStream.range(0, draw.size).mapToDouble(entry).toArray();
    }

    double[] moved(double[] point, double reach) {
      double length = reach * (Vectors.maxAbs(point) + draw.scale);
      return each(i -> point[i] + length * draw.random.nextGaussian());
    }

    void assertSame(double[] actual, double[] expected) {
      assertThat(Vectors.distance(actual, expected)).isLessThanOrEqualTo(TOLERANCE * size);
    }

    void assertValue(double actual, double[] point) {
      double expected = value(point);
      if (Double.isInfinite(expected)) {
        assertThat(actual).isEqualTo(expected);
      } else {
        assertThat(actual)
            .isCloseTo(expected, within(TOLERANCE * (Math.abs(expected) + size * size)));
      }
    }
  }
}
