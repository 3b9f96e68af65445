package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.ops.Draws.entries;
import static org.tfocs.ops.OperatorHabits.assertNear;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Columns;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.Lapack;

/** What every map and rule promises, for each row of {@link MapCase}. */
@PropertyDefaults(generation = GenerationMode.EXHAUSTIVE, shrinking = ShrinkingMode.OFF)
class MapContractTest {
  private static final List<MapCase> CASES = MapCase.all();

  @Provide
  Arbitrary<MapCase> rows() {
    return Arbitraries.of(CASES);
  }

  private static int height(MapCase row) {
    return Shapes.size(row.map().outputShape());
  }

  private static int width(MapCase row) {
    return Shapes.size(row.map().inputShape());
  }

  private static double[] matrix(MapCase row) {
    int n = width(row);
    return IntStream.range(0, height(row) * n)
        .mapToDouble(k -> row.entry().at(k / n, k % n))
        .toArray();
  }

  @Property
  void productIsTheDefinitionAtEveryScale(
      @ForAll("rows") MapCase row, @ForAll @IntRange(min = -2, max = 2) int power) {
    double[] x = new Draws(power).normal(Math.pow(1e4, power), width(row));
    double[] linear = new double[height(row)];
    double[] offset = IntStream.range(0, linear.length).mapToDouble(row.offset()).toArray();
    for (int i = 0; i < linear.length; i++) {
      for (int j = 0; j < x.length; j++) {
        linear[i] += row.entry().at(i, j) * x[j];
      }
    }
    AffineMap map = row.map();
    assertNear(entries(map.linearPart().apply(Nd.create(x, map.inputShape()))), linear);
    assertNear(entries(map.offset()), offset);
    Vectors.addScaled(linear, 1, offset, linear);
    assertNear(entries(map.apply(Nd.create(x, map.inputShape()))), linear);
  }

  @Property
  void adjointMatchesInnerProducts(@ForAll("rows") MapCase row) {
    Checks.Report report = Checks.adjoint(row.map());
    assertThat(report.passed()).as(report.message()).isTrue();
  }

  @Property
  void toMatrixAndNormAreThoseOfTheDefinition(
      @ForAll("rows") MapCase row, @ForAll @IntRange(min = -1, max = 1) int power) {
    double[] matrix = matrix(row);
    assertNear(entries(Affine.toMatrix(row.map())), matrix);
    double[] values = new double[Math.min(height(row), width(row))];
    assertThat(new Lapack().singularValues(height(row), width(row), matrix, values)).isTrue();
    double scale = Math.pow(1e8, power);
    assertThat(Affine.norm(Affine.scale(scale, row.map())) / scale)
        .isCloseTo(values[0], within(1e-11 * values[0]));
  }

  @Property
  void capabilitiesAreOfferedAndTrue(@ForAll("rows") MapCase row) {
    MapKernel kernel = row.map().kernel();
    String offered =
        (kernel.columns().isPresent() ? "C" : "")
            + (kernel.isExplicit() ? "E" : "")
            + (kernel.identityMultiple().isPresent() ? "I" : "")
            + (kernel.norm().isPresent() ? "N" : "");
    assertThat(offered).isEqualTo(row.capabilities());
    int n = width(row);
    kernel
        .identityMultiple()
        .ifPresent(
            s ->
                assertNear(
                    IntStream.range(0, n * n).mapToDouble(k -> k % (n + 1) == 0 ? s : 0).toArray(),
                    matrix(row)));
    kernel.columns().ifPresent(columns -> assertColumns(columns, row.entry(), height(row), n));
    kernel
        .columns()
        .flatMap(Columns::ofTranspose)
        .ifPresent(rows -> assertColumns(rows, (i, j) -> row.entry().at(j, i), n, height(row)));
  }

  private static void assertColumns(Columns columns, MapCase.Entry entry, int height, int width) {
    int[] backwards = IntStream.range(0, width).map(j -> width - 1 - j).toArray();
    Columns.Column[] read = columns.read(backwards);
    for (int j : backwards) {
      assertNear(
          read[width - 1 - j].toDense(height),
          IntStream.range(0, height).mapToDouble(i -> entry.at(i, j)).toArray());
    }
  }

  @Property
  void takesAnyLayoutOnAnyThreadAfterShipping(@ForAll("rows") MapCase row) throws Exception {
    Draws draws = new Draws(2);
    AffineMap shipped = OperatorHabits.shipped(row.map(), AffineMap.class);
    assertNear(entries(Affine.toMatrix(shipped)), matrix(row));
    OperatorHabits.assertBlindToLayout(
        shipped::apply, draws.normal(1, width(row)), shipped.inputShape());
    OperatorHabits.assertBlindToLayout(
        shipped::adjoint, draws.normal(1, height(row)), shipped.outputShape());
    OperatorHabits.assertShareable(
        x -> shipped.adjoint(shipped.apply(x)),
        Stream.generate(() -> draws.array(shipped.inputShape())).limit(4).toList());
  }

  /** JTransforms allocates its own scratch, and so does a map made of lambdas. */
  @Property
  void explicitKernelAllocatesNothing(@ForAll("rows") MapCase row) {
    MapKernel kernel = row.map().kernel();
    double[] x = new double[width(row)];
    double[] y = new double[height(row)];
    Runnable products =
        () -> {
          kernel.forward(x, y);
          kernel.addOffset(y);
          kernel.adjoint(y, x);
        };
    if (kernel.isExplicit()) {
      assertThat(OperatorHabits.bytesAllocatedBy(products)).isZero();
    }
  }
}
