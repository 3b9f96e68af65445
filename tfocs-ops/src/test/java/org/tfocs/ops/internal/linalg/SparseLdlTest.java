package org.tfocs.ops.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tfocs.api.internal.Threads;

class SparseLdlTest {
  private static final double ANY_MEMORY = 1e9;

  /** Returns the lower triangle of [P Bᵀ; B −I], for a diagonal P and a B of this density. */
  private static CompressedColumns saddle(int n, int m, double density, Random random) {
    CompressedColumns.Builder matrix = new CompressedColumns.Builder(n + m, 0);
    for (int j = 0; j < n + m; j++) {
      matrix.add(j, j < n ? 0.5 + random.nextDouble() : -1);
      for (int i = n; j < n && i < n + m; i++) {
        matrix.add(i, random.nextDouble() < density ? random.nextGaussian() : 0);
      }
      matrix.endColumn();
    }
    return matrix.build();
  }

  /** Returns the lower triangle of the five-point Laplacian, with its nodes shuffled. */
  private static CompressedColumns grid(int side) {
    List<Integer> node = new ArrayList<>(IntStream.range(0, side * side).boxed().toList());
    Collections.shuffle(node, new Random(1));
    int[] place = new int[node.size()];
    for (int j = 0; j < place.length; j++) {
      place[node.get(j)] = j;
    }
    CompressedColumns.Builder matrix = new CompressedColumns.Builder(place.length, 0);
    for (int at : node) {
      matrix.add(place[at], 4);
      if (at % side > 0) {
        matrix.add(place[at - 1], -1);
      }
      if (at >= side) {
        matrix.add(place[at - side], -1);
      }
      matrix.endColumn();
    }
    return matrix.build();
  }

  private static void assertSolves(CompressedColumns triangle, int positive, double shift) {
    int size = triangle.columns();
    double[] x = new Random(2).doubles(size, -1, 1).toArray();
    double[] b = new double[size];
    for (int j = 0; j < size; j++) {
      b[j] += (j < positive ? shift : -shift) * x[j];
      for (int k = triangle.starts()[j]; k < triangle.starts()[j + 1]; k++) {
        int i = triangle.indices()[k];
        b[i] += triangle.values()[k] * x[j];
        b[j] += i == j ? 0 : triangle.values()[k] * x[i];
      }
    }
    SparseLdl solver = SparseLdl.of(triangle, j -> j >= positive, ANY_MEMORY).orElseThrow();
    assertThat(solver.factor(7)).isTrue();
    assertThat(solver.factor(shift)).isTrue();
    solver.solve(b);
    assertThat(b).containsExactly(x, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "1,1,1",
    "30,20,0",
    "40,25,0.1",
    "400,300,0.01",
    "300,400,0.05",
    "20,900,1",
    "150,700,1",
    "330,320,1"
  })
  void solvesQuasiDefiniteSystems(int n, int m, double density) {
    assertSolves(saddle(n, m, density, new Random(n)), n, 0.25);
  }

  @Test
  void fillsAGridAsLittleAsNestedDissection() {
    int side = 100;
    assertSolves(grid(side), side * side, 0);
    // George's count for nested dissection is 31/4 n² log₂ n; a band has n³.
    Cost cost = SparseLdl.of(grid(side), j -> false, ANY_MEMORY).orElseThrow().cost();
    assertThat(cost.solveFlops() / 2)
        .isLessThan(0.5 * 7.75 * side * side * Math.log(side) / Math.log(2));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8})
  void solvesOnSeveralBranchesOfTheTree(int threads) {
    int side = 190;
    SymbolicFactor pattern = SymbolicFactor.of(grid(side), j -> false, ANY_MEMORY).orElseThrow();
    Branches branches = new Branches(pattern, threads);
    assertThat(branches.count()).isEqualTo(Math.min(threads, 4));
    assertThat(branches.trunk.length).isBetween(1, side * side / 10);
    Threads.limitedTo(
        threads,
        () -> {
          assertSolves(grid(side), side * side, 0);
          assertSolves(saddle(150, 4000, 1, new Random(1)), 150, 0.25);
          return true;
        });
  }

  @Test
  void foreseesAFactorThatIsTooLarge() {
    double bytes = SparseLdl.of(grid(60), j -> false, ANY_MEMORY).orElseThrow().cost().bytes();
    assertThat(SparseLdl.of(grid(60), j -> false, 1.1 * bytes)).isPresent();
    assertThat(SparseLdl.of(grid(60), j -> false, 0.9 * bytes)).isEmpty();
  }

  @Test
  void reportsAMatrixThatIsNotDefiniteOrNotFinite() {
    CompressedColumns matrix = grid(5);
    SparseLdl solver = SparseLdl.of(matrix, j -> false, ANY_MEMORY).orElseThrow();
    // The least eigenvalue is 4 − 4 cos(π/6) = 0.536.
    assertThat(solver.factor(-0.53)).isTrue();
    assertThat(solver.factor(-0.54)).isFalse();
    matrix.values()[3] = Double.NaN;
    assertThat(solver.factorAndRepair(0)).isEqualTo(-1);
  }
}
