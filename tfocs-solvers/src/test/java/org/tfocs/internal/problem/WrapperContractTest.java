package org.tfocs.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.Fixtures.combine;
import static org.tfocs.Fixtures.dot;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.row;
import static org.tfocs.Fixtures.times;
import static org.tfocs.Fixtures.transposeTimes;
import static org.tfocs.Fixtures.vector;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Columns;
import org.tfocs.api.MapKernel;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.Separable;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;
import org.tfocs.ops.internal.calculus.KernelRules;
import org.tfocs.ops.internal.matrices.GramSource;

/**
 * Every wrapper keeps each capability, and keeps it true, unless it is listed as one that no longer
 * holds. Capabilities are found by reflection, so a new one fails here until a sample has it and
 * every wrapper passes it on.
 */
class WrapperContractTest {
  private static final int N = 4;
  private static final long[] SHAPE = {N};
  private static final long[] SQUARE = {2, 2};
  private static final double[] X = row(0.3, -1.2, 0, 2);
  private static final double[] UNEVEN = row(1, 2, 4, 0.5);
  private static final double[] EVEN = row(2, 2, 2, 2);

  /**
   * The capabilities of each part of a kernel: its public methods without arguments that may say
   * no.
   */
  private static Set<String> capabilities(Class<?> type) {
    return Arrays.stream(type.getMethods())
        .filter(method -> method.isDefault() && method.getParameterCount() == 0)
        .map(Method::getName)
        .collect(Collectors.toSet());
  }

  private static <K> Set<String> offered(Class<K> type, K kernel) {
    Set<String> found = new TreeSet<>();
    for (String name : capabilities(type)) {
      Object answer;
      try {
        answer = type.getMethod(name).invoke(kernel);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(name, e);
      }
      if (!List.of(false, Optional.empty(), OptionalDouble.empty()).contains(answer)) {
        found.add(name);
      }
    }
    if (kernel instanceof MapKernel map) {
      map.columns().flatMap(Columns::ofTranspose).ifPresent(unused -> found.add("ofTranspose"));
      map.columns().flatMap(GramSource::of).ifPresent(unused -> found.add("gram"));
    }
    if (kernel instanceof ProxKernel prox) {
      prox.separable().flatMap(Separable::pieces).ifPresent(unused -> found.add("pieces"));
    }
    return found;
  }

  private static <K> void assertKeeps(
      Class<K> type,
      List<K> samples,
      UnaryOperator<K> wrapper,
      Consumer<K> isTrue,
      String... lost) {
    for (K sample : samples) {
      K wrapped = wrapper.apply(sample);
      Set<String> due = offered(type, sample);
      due.removeAll(List.of(lost));
      assertThat(offered(type, wrapped)).containsAll(due);
      isTrue.accept(wrapped);
    }
  }

  private static List<MapKernel> maps() {
    double[][] a = gaussian(new Random(1), N, N);
    return Stream.of(
            Affine.matrix(matrix(a)),
            Affine.matrix(matrix(a).dup('f')),
            Affine.scale(3, Affine.identity(N)))
        .map(AffineMap::kernel)
        .toList();
  }

  private static List<ProxKernel> proxes() {
    return Stream.of(Prox.l1(0.5), Sets.box(-1, 1), Prox.groupL2(0.5, new int[][] {{0, 1}, {2, 3}}))
        .map(h -> h.kernel(SHAPE))
        .toList();
  }

  private static List<SmoothFunction> smooths() {
    SmoothFunction squares = Smooth.halfSquaredNorm(vector(UNEVEN));
    return List.of(
        squares,
        Smooth.logistic(vector(1, 0, 1, 1)),
        Smooth.sum(squares, Smooth.linear(vector(X), 1)),
        Smooth.compose(squares, Affine.identity(N).minus(vector(X))));
  }

  @Test
  void theSamplesHaveEveryCapability() {
    assertThat(maps().stream().flatMap(k -> offered(MapKernel.class, k).stream()))
        .containsAll(capabilities(MapKernel.class))
        .containsAll(capabilities(Columns.class));
    assertThat(proxes().stream().flatMap(k -> offered(ProxKernel.class, k).stream()))
        .containsAll(capabilities(ProxKernel.class))
        .containsAll(capabilities(Separable.class));
    assertThat(
            Stream.concat(
                    smooths().stream().map(f -> f.kernel(SHAPE)),
                    Stream.of(Smooth.negativeLogDet().kernel(SQUARE)))
                .flatMap(f -> offered(SmoothKernel.class, f).stream()))
        .containsAll(capabilities(SmoothKernel.class));
  }

  private static void assertMapKeeps(UnaryOperator<MapKernel> wrapper, int rows, String... lost) {
    assertKeeps(MapKernel.class, maps(), wrapper, map -> assertTrueOfProducts(map, rows), lost);
  }

  private static BoundMap bound(MapKernel kernel) {
    return new BoundMap(kernel, N, N);
  }

  @Test
  void mapsKeepTheirs() {
    assertMapKeeps(WrapperContractTest::bound, N);
    assertMapKeeps(new CallCounter()::counting, N);
    assertMapKeeps(k -> new ProductCache(k, N, N), N);
    assertMapKeeps(k -> bound(k).transposed(), N);
    assertMapKeeps(k -> bound(k).scaled(EVEN, EVEN), N);
    assertMapKeeps(k -> bound(k).scaled(UNEVEN, UNEVEN), N, "identityMultiple", "norm");
    // A stack's blocks lie apart in memory.
    assertMapKeeps(
        k -> BoundMap.stack(List.of(bound(k), BoundMap.identity(N))),
        2 * N,
        "identityMultiple",
        "gram");
    assertMapKeeps(
        k -> Affine.standardized(KernelRules.asMap(k, N, N), vector(X), vector(UNEVEN)).kernel(),
        N,
        "identityMultiple",
        "norm");
  }

  private static void assertTrueOfProducts(MapKernel map, int rows) {
    double[][] transpose = new double[N][rows];
    for (int j = 0; j < N; j++) {
      double[] unit = new double[N];
      unit[j] = 1;
      map.forward(unit, transpose[j]);
    }
    double[] y = new Random(2).doubles(rows).toArray();
    Columns columns = map.columns().orElseThrow();
    for (int j = 0; j < N; j++) {
      assertThat(columns.read(new int[] {j})[0].toDense(rows))
          .containsExactly(transpose[j], within(1e-12));
      assertThat(columns.ofTranspose().orElseThrow().read(new int[] {1})[0].toDense(N)[j])
          .isCloseTo(transpose[j][1], within(1e-12));
    }
    map.identityMultiple().ifPresent(s -> assertThat(transpose[1][1]).isEqualTo(s));
    map.norm()
        .ifPresent(
            norm ->
                assertThat(norm)
                    .isCloseTo(Affine.norm(Affine.matrix(matrix(transpose))), within(1e-9)));
    GramSource.of(columns)
        .ifPresent(
            dense -> {
              assertThat(dense.forward(new double[][] {EVEN, X})[1])
                  .containsExactly(transposeTimes(transpose, X), within(1e-11));
              assertThat(dense.adjoint(new double[][] {y})[0])
                  .containsExactly(times(transpose, y), within(1e-11));
              for (double[] weights : List.of(y, EVEN)) {
                double[] weighted = Vectors.multiply(weights, transpose[3], new double[rows]);
                assertThat(Arrays.copyOfRange(dense.gram(weights), 3 * N, 4 * N))
                    .containsExactly(times(transpose, weighted), within(1e-10));
              }
            });
  }

  private static void assertProxKeeps(UnaryOperator<ProxKernel> wrapper, String... lost) {
    assertKeeps(ProxKernel.class, proxes(), wrapper, WrapperContractTest::assertTrueOfProx, lost);
  }

  @Test
  void proxFunctionsKeepTheirs() {
    assertProxKeeps(new CallCounter()::counting);
    assertProxKeeps(h -> RescaledProx.of(h, EVEN));
    assertProxKeeps(h -> RescaledProx.of(h, h.separable().isPresent() ? UNEVEN : EVEN));
    assertProxKeeps(h -> new ProximalRegularization(h, 0.7, UNEVEN), "isIndicator");
    // The support function of a domain does not follow from the function's conjugate.
    assertProxKeeps(h -> Domain.of(h, N), "conjugate");
    assertKeeps(
        ProxKernel.class,
        proxes(),
        h ->
            TermStack.sum(
                List.of(
                    new Composite.Term(BoundMap.identity(N), h),
                    new Composite.Term(BoundMap.identity(N), Sets.nonNegative().kernel(SHAPE)))),
        h -> assertTrueOfProx(h, 2 * N));
  }

  private static void assertTrueOfProx(ProxKernel h) {
    assertTrueOfProx(h, N);
  }

  private static void assertTrueOfProx(ProxKernel h, int size) {
    double[] v = gaussian(new Random(3), size);
    double[] x = new double[size];
    h.prox(v, 1, x);
    double[] y = combine(1, v, -1, x);
    h.conjugate()
        .ifPresent(
            dual -> assertThat(h.value(x) + dual.value(y)).isCloseTo(dot(x, y), within(1e-10)));
    h.separable()
        .ifPresent(entries -> assertThat(entries.prox(2, v[2], 1)).isCloseTo(x[2], within(1e-12)));
    h.groupSeparable()
        .ifPresent(
            groups -> {
              int[] first = groups.groups()[0];
              double[] part = Arrays.stream(first).mapToDouble(j -> v[j]).toArray();
              groups.prox(0, part, 1);
              assertThat(part)
                  .containsExactly(
                      Arrays.stream(first).mapToDouble(j -> x[j]).toArray(), within(1e-12));
            });
  }

  @Test
  void smoothFunctionsKeepTheirs() {
    for (SmoothFunction f : smooths()) {
      List<SmoothKernel> sample = List.of(f.kernel(SHAPE));
      SmoothFunction concave = Smooth.scale(-1, f);
      assertKeeps(
          SmoothKernel.class,
          sample,
          new CallCounter()::counting,
          WrapperContractTest::assertTrueOfGradient);
      for (SmoothFunction written :
          List.of(
              concave,
              Smooth.sum(concave, Smooth.constant(1)),
              Smooth.compose(concave, Affine.identity(N).plus(vector(X))))) {
        assertKeeps(
            SmoothKernel.class,
            sample,
            unused -> new Negated(written.kernel(SHAPE), N),
            WrapperContractTest::assertTrueOfGradient);
      }
    }
  }

  @Test
  void smoothFunctionsKeepTheirHessianBlocks() {
    SmoothFunction f = Smooth.negativeLogDet();
    List<SmoothKernel> sample = List.of(f.kernel(SQUARE));
    SmoothFunction concave = Smooth.scale(-3, f);
    List<UnaryOperator<SmoothKernel>> wrappers =
        List.of(
            new CallCounter()::counting,
            unused -> new Negated(concave.kernel(SQUARE), N),
            unused -> Smooth.sum(f, Smooth.halfSquaredNorm(), Smooth.constant(1)).kernel(SQUARE),
            unused -> Smooth.compose(f, Affine.scale(2, Affine.identity(2, 2))).kernel(SQUARE));
    wrappers.forEach(
        wrapper ->
            assertKeeps(
                SmoothKernel.class, sample, wrapper, WrapperContractTest::assertTrueOfHessian));
  }

  private static void assertTrueOfHessian(SmoothKernel f) {
    double[] at = row(2, 0.5, 0.3, 1);
    double[] step = row(0, 1e-6, 0, -2e-6);
    double[] before = new double[N];
    double[] after = new double[N];
    f.valueAndGradient(combine(1, at, -1, step), before);
    f.valueAndGradient(combine(1, at, 1, step), after);
    double[] product = new double[2];
    f.hessianBlocks().orElseThrow().at(at, new int[] {1, 3}).times(row(2e-6, -4e-6), product);
    assertThat(product)
        .containsExactly(row(after[1] - before[1], after[3] - before[3]), within(1e-13));
  }

  private static void assertTrueOfGradient(SmoothKernel f) {
    double[] gradient = new double[N];
    double value = f.valueAndGradient(X, gradient);
    assertThat(value + f.conjugate().orElseThrow().value(gradient))
        .isCloseTo(dot(X, gradient), within(1e-10));
    double[] back = combine(1, X, 1, gradient);
    f.asProx().orElseThrow().prox(back, 1, back);
    assertThat(back).containsExactly(X, within(1e-9));
  }

  @Test
  void aMaximizationHasADualityGap() {
    Result result =
        Tfocs.maximize(
            Smooth.scale(-1, Smooth.halfSquaredNorm()),
            Affine.identity(2).minus(vector(3, 0.5)),
            Prox.l1(1),
            vector(0, 0));
    assertThat(result.objective()).isCloseTo(-2.625, within(1e-9));
    assertThat(result.dualityGap().orElseThrow()).isLessThan(1e-7);
  }
}
