package org.tfocs.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tfocs.api.internal.Vectors.dot;
import static org.tfocs.api.internal.Vectors.maxAbs;
import static org.tfocs.api.internal.Vectors.norm;
import static org.tfocs.models.Planting.fill;
import static org.tfocs.models.Planting.l1;
import static org.tfocs.models.Planting.outer;
import static org.tfocs.models.Planting.plus;
import static org.tfocs.models.Planting.square;
import static org.tfocs.models.Planting.times;
import static org.tfocs.models.Planting.transposeTimes;
import static org.tfocs.models.Planting.vector;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.api.AffineMap;
import org.tfocs.api.internal.Nd;
import org.tfocs.models.Planting.Form;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;

/**
 * Solves every model on random data with default options, and compares the objective with a planted
 * optimum or with a lower bound by weak duality. {@code -Dseeds=30} tries more data.
 */
@ParameterizedClass(name = "{0}, seed {1}")
@MethodSource("data")
class ModelsTest {
  private static final int ROWS = 15;
  private static final int COLUMNS = 25;
  private static final double LAMBDA = 1.7;

  private final Planting data;

  ModelsTest(Form form, int seed) {
    this.data = new Planting(form, 7919L * seed);
  }

  static Stream<Arguments> data() {
    return IntStream.rangeClosed(1, Integer.getInteger("seeds", 3))
        .mapToObj(seed -> Arguments.of(List.of(Form.values()).get(seed % 3), seed));
  }

  private static Result solved(Problem problem) {
    Result result = problem.solve();
    assertThat(result.converged()).as(result.toString()).isTrue();
    assertThat(result.violation()).isLessThan(1e-6);
    return result;
  }

  private static void assertOptimum(Result result, double optimum) {
    assertThat(result.objective()).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
  }

  private static double[] entries(INDArray array) {
    return Nd.read("the array", array);
  }

  private static double[] dual(Result result) {
    return entries(result.duals().get(0));
  }

  /** x minimizes ½‖Ax − b‖² + h(x) if Aᵀ(b − Ax) is the subgradient s of h at x. */
  private Result assertLeastSquares(
      double[] x, double[] s, double h, BiFunction<AffineMap, INDArray, Problem> model) {
    double[] r = data.normal(ROWS);
    double[][] a = data.matrixTaking(r, s);
    Result result = solved(model.apply(data.map(a), vector(plus(times(a, x), 1, r))));
    assertOptimum(result, 0.5 * dot(r, r) + h);
    return result;
  }

  /** x minimizes h subject to ‖Ax − b‖ ≤ ε if Aᵀz = s, and b − Ax is ε along z. */
  private void assertPursuit(
      double[] x,
      double[] s,
      double h,
      double epsilon,
      BiFunction<AffineMap, INDArray, Problem> model) {
    double[] z = data.normal(ROWS);
    double[][] a = data.matrixTaking(z, s);
    INDArray b = vector(plus(times(a, x), epsilon / norm(z), z));
    assertOptimum(solved(model.apply(data.map(a), b)), h);
  }

  @Test
  void lasso() {
    double[] x = data.sparse(COLUMNS);
    Result result =
        assertLeastSquares(
            x, data.signs(LAMBDA, x), LAMBDA * l1(x), (a, b) -> Models.lasso(a, b, LAMBDA));
    assertThat(entries(result.x())).containsExactly(x, within(1e-6));
  }

  @Test
  void constrainedLasso() {
    double[] x = data.sparse(COLUMNS);
    assertLeastSquares(x, data.signs(LAMBDA, x), 0, (a, b) -> Models.constrainedLasso(a, b, l1(x)));
  }

  @Test
  void elasticNet() {
    double[] x = data.sparse(COLUMNS);
    assertLeastSquares(
        x,
        plus(data.signs(LAMBDA, x), 0.4, x),
        LAMBDA * l1(x) + 0.2 * dot(x, x),
        (a, b) -> Models.elasticNet(a, b, LAMBDA, 0.4));
  }

  @Test
  void slope() {
    double[] x = data.sparse(COLUMNS);
    double[] w = fill(COLUMNS, i -> 3 - 0.1 * i);
    double[] s =
        fill(
            COLUMNS,
            i ->
                x[i] == 0
                    ? data.uniform(-0.5, 0.5)
                    : Math.copySign(
                        w[(int) Arrays.stream(x).filter(e -> Math.abs(e) > Math.abs(x[i])).count()],
                        x[i]));
    assertLeastSquares(x, s, dot(s, x), (a, b) -> Models.slope(a, b, vector(w)));
  }

  @Test
  void groupLasso() {
    int[][] groups =
        IntStream.range(0, 5)
            .mapToObj(g -> new int[] {g, g + 5, g + 10, g + 15, g + 20})
            .toArray(int[][]::new);
    double[] x = data.sparse(COLUMNS);
    double[] s =
        fill(COLUMNS, i -> LAMBDA * (x[i] == 0 ? data.uniform(-0.4, 0.4) : x[i] / norm(x)));
    assertLeastSquares(x, s, LAMBDA * norm(x), (a, b) -> Models.groupLasso(a, b, LAMBDA, groups));
  }

  @Test
  void traceLeastSquares() {
    double[] u = data.normal(4);
    double[] v = data.across(u);
    double[] s = plus(fill(16, k -> k % 5 == 0 ? LAMBDA : 0), -1, outer(v, v));
    Result result =
        assertLeastSquares(
            outer(u, u), s, LAMBDA * dot(u, u), (a, b) -> Models.traceLeastSquares(a, b, LAMBDA));
    assertThat(result.x().shape()).containsExactly(4, 4);
  }

  @Test
  void logistic() {
    double[][] a = data.matrix(40, COLUMNS);
    double[] y = fill(40, i -> Math.signum(a[i][0] + data.uniform(-1, 1)));
    Result result = solved(Models.logistic(data.map(a), vector(y), LAMBDA));
    double[] scores = times(a, entries(result.x()));
    double[] u = fill(40, i -> y[i] / (1 + Math.exp(y[i] * scores[i])));
    double shrink = Math.min(1, LAMBDA / maxAbs(transposeTimes(a, u)));
    assertOptimum(
        result,
        Arrays.stream(u)
            .map(e -> shrink * Math.abs(e))
            .map(p -> -p * Math.log(p) - (1 - p) * Math.log1p(-p))
            .sum());
  }

  @Test
  void basisPursuit() {
    double[] x = data.sparse(COLUMNS);
    assertPursuit(x, data.signs(1, x), l1(x), 0, Models::basisPursuit);
  }

  @Test
  void basisPursuitDenoise() {
    double[] x = data.sparse(COLUMNS);
    assertPursuit(x, data.signs(1, x), l1(x), 0.6, (a, b) -> Models.basisPursuitDenoise(a, b, 0.6));
  }

  @Test
  void analysisPursuit() {
    double[] levels = {0, data.uniform(1, 2), 0, 0, data.uniform(-2, -1)};
    double[] x = fill(COLUMNS, i -> levels[i / 5]);
    double[] jumps = fill(COLUMNS - 1, i -> x[i + 1] - x[i]);
    AffineMap difference = Affine.difference(COLUMNS);
    double[] s = entries(difference.adjoint(vector(data.signs(1, jumps))));
    assertPursuit(x, s, l1(jumps), 0.6, (a, b) -> Models.analysisPursuit(a, b, 0.6, difference));
    assertPursuit(
        x,
        plus(s, 1, data.signs(1, x)),
        l1(jumps) + l1(x),
        0.6,
        (a, b) -> Models.analysisPursuit(a, b, 0.6, difference, Affine.identity(COLUMNS)));
  }

  /** For an orthonormal W, any z with ‖W AᵀA Dz‖∞ ≤ 1 gives the bound −⟨Dz, Aᵀb⟩ − δ‖z‖₁. */
  private void assertDantzig(
      double[] d, AffineMap w, BiFunction<AffineMap, INDArray, Problem> model) {
    double[][] a = data.matrix(ROWS, COLUMNS);
    double[] b = plus(times(a, data.sparse(COLUMNS)), 0.3, data.normal(ROWS));
    Result result = solved(model.apply(data.map(a), vector(b)));
    double[] correlations = transposeTimes(a, plus(b, -1, times(a, entries(result.x()))));
    assertThat(maxAbs(fill(COLUMNS, j -> d[j] * correlations[j]))).isCloseTo(LAMBDA, within(1e-6));
    double[] z = dual(result);
    double[] image = times(a, fill(COLUMNS, j -> d[j] * z[j]));
    double size = maxAbs(entries(w.apply(vector(transposeTimes(a, image)))));
    assertOptimum(result, (-dot(image, b) - LAMBDA * l1(z)) / size);
    assertOptimum(result, l1(entries(w.apply(result.x()))));
  }

  @Test
  void dantzig() {
    assertDantzig(
        fill(COLUMNS, j -> 1), Affine.identity(COLUMNS), (a, b) -> Models.dantzig(a, b, LAMBDA));
  }

  @Test
  void dantzigWithADiagonal() {
    double[] d = fill(COLUMNS, j -> data.uniform(0.3, 3));
    assertDantzig(d, Affine.identity(COLUMNS), (a, b) -> Models.dantzig(a, b, LAMBDA, vector(d)));
    assertDantzig(
        d,
        Affine.identity(COLUMNS),
        (a, b) -> Models.dantzig(Affine.toMatrix(a), b, LAMBDA, vector(d)));
  }

  @Test
  void analysisDantzig() {
    AffineMap w = Affine.dct(COLUMNS);
    assertDantzig(fill(COLUMNS, j -> 1), w, (a, b) -> Models.analysisDantzig(a, b, LAMBDA, w));
  }

  /** x is optimal if c − Aᵀz pushes it against the bounds that it is on. */
  @Test
  void linearProgram() {
    double[][] a = data.matrix(ROWS, COLUMNS);
    double[] x = fill(COLUMNS, j -> j < ROWS ? data.uniform(0.5, 2) : 0);
    double[] c =
        plus(
            transposeTimes(a, data.normal(ROWS)),
            1,
            fill(COLUMNS, j -> j < ROWS ? 0 : data.uniform(0.1, 1)));
    assertOptimum(
        solved(Models.linearProgram(vector(c), data.map(a), vector(times(a, x)))), dot(c, x));
  }

  @Test
  void linearProgramWithBounds() {
    double[][] a = data.matrix(ROWS, COLUMNS);
    double[] x = data.normal(COLUMNS);
    double[] push = fill(COLUMNS, j -> j < ROWS ? 0 : data.uniform(-1, 1));
    double[] c = plus(transposeTimes(a, data.normal(ROWS)), 1, push);
    double[] lower =
        fill(COLUMNS, j -> push[j] > 0 ? x[j] : j % 2 == 0 ? x[j] - 1 : Double.NEGATIVE_INFINITY);
    double[] upper =
        fill(COLUMNS, j -> push[j] < 0 ? x[j] : j % 3 == 0 ? x[j] + 1 : Double.POSITIVE_INFINITY);
    assertOptimum(
        solved(
            Models.linearProgram(
                vector(c), data.map(a), vector(times(a, x)), vector(lower), vector(upper))),
        dot(c, x));
  }

  /** Returns a positive semidefinite matrix whose null space is u's line. */
  private double[] complement(double[] u) {
    double[] sum = new double[u.length * u.length];
    for (int k = 0; k < 2 * u.length; k++) {
      double[] v = data.across(u);
      sum = plus(sum, 1.0 / u.length, outer(v, v));
    }
    return sum;
  }

  @Test
  void semidefiniteProgram() {
    double[] u = data.normal(5);
    double[] x = outer(u, u);
    double[][] a = data.matrix(8, 25);
    double[] c = plus(transposeTimes(a, data.normal(8)), 1, complement(u));
    Result result = solved(Models.semidefiniteProgram(square(c), data.map(a), vector(times(a, x))));
    assertOptimum(result, dot(c, x));
    assertThat(result.x().shape()).containsExactly(5, 5);
  }

  @Test
  void linearMatrixInequality() {
    double[] u = data.normal(5);
    double[] y = data.normal(3);
    double[][] raw = data.matrix(3, 25);
    double[][] f =
        Arrays.stream(raw)
            .map(m -> fill(25, k -> m[k] + m[k % 5 * 5 + k / 5]))
            .toArray(double[][]::new);
    double[] c = times(f, outer(u, u));
    INDArray f0 = square(plus(complement(u), -1, transposeTimes(f, y)));
    INDArray stack = Nd.create(fill(75, k -> f[k / 25][k % 25]), 3, 5, 5);
    assertOptimum(solved(Models.linearMatrixInequality(vector(c), f0, stack)), dot(c, y));
  }

  /** The residual Z − νI lies on known entries, with Z ⪰ 0 and ZX = 0. */
  @Test
  void psdCompletion() {
    double[] u = fill(6, i -> i < 3 ? data.uniform(0.5, 1.5) : 0);
    double[] x = complement(u);
    for (double nu : new double[] {0, 0.3}) {
      double[] residual = plus(outer(u, u), -nu, fill(36, k -> k % 7 == 0 ? 1 : 0));
      INDArray m =
          square(fill(36, k -> Math.abs(k / 6 - k % 6) > 2 ? Double.NaN : x[k] - residual[k]));
      double trace = IntStream.range(0, 6).mapToDouble(i -> x[7 * i]).sum();
      assertOptimum(
          solved(nu == 0 ? Models.psdCompletion(m) : Models.psdCompletion(m, trace)),
          0.5 * dot(residual, residual));
    }
  }

  private double[] rankTwo(int rows, int columns) {
    return plus(
        outer(data.normal(rows), data.normal(columns)),
        1,
        outer(data.normal(rows), data.normal(columns)));
  }

  /** Any Z on the known entries with ‖Z‖₂ ≤ 1 gives the bound −⟨Z, M⟩ − ε‖Z‖. */
  @Test
  void matrixCompletion() {
    double[] full = rankTwo(8, 10);
    int[] known = IntStream.range(0, 80).filter(k -> data.uniform(0, 1) < 0.7).toArray();
    INDArray m =
        Nd.create(fill(80, k -> Arrays.binarySearch(known, k) < 0 ? Double.NaN : full[k]), 8, 10);
    AffineMap sample = Affine.subsample(new long[] {8, 10}, known);
    for (double epsilon : new double[] {0, 0.5}) {
      Result result = solved(Models.matrixCompletion(m, epsilon));
      INDArray z = sample.adjoint(result.duals().get(0));
      double bound = -dot(entries(z), full) - epsilon * norm(entries(z));
      assertOptimum(result, bound / Affine.norm(Affine.matrix(z)));
    }
  }

  /** Any Z with ‖Z‖₂ ≤ 1 and ‖Z‖∞ ≤ λ gives the bound −⟨Z, M⟩ − ‖Z‖²/(2ρ). */
  @Test
  void matrixDecomposition() {
    double[] m = plus(plus(rankTwo(8, 12), 3, data.sparse(96)), 0.05, data.normal(96));
    Result result =
        solved(
            Models.matrixDecomposition(
                Nd.create(m, 8, 12), Prox.nuclear(1), Prox.l1(0.3), Prox.halfSquaredNorm(4)));
    assertThat(result.x().shape()).containsExactly(3, 8, 12);
    double[] z = dual(result);
    double size = Math.max(Affine.norm(Affine.matrix(Nd.create(z, 8, 12))), maxAbs(z) / 0.3);
    assertOptimum(result, -dot(z, m) / size - dot(z, z) / (8 * size * size));
  }

  /** Any z whose pairs have norms up to λ gives the bound ⟨Dᵀz, image⟩ − ½‖Dᵀz‖². */
  @Test
  void totalVariation() {
    double[] image = plus(fill(120, k -> k / 12 > 3 && k % 12 < 7 ? 1 : 0), 0.2, data.normal(120));
    Result result = solved(Models.totalVariation(Nd.create(image, 10, 12), 0.15));
    double[] z = dual(result);
    double[] clipped = fill(240, k -> z[k] / Math.max(1, Math.hypot(z[k], z[k ^ 1]) / 0.15));
    double[] back = entries(Affine.gradient(10, 12).adjoint(Nd.create(clipped, 10, 12, 2)));
    assertOptimum(result, dot(back, image) - 0.5 * dot(back, back));
  }

  /** The inverse of ρ^|i − j| is tridiagonal, and is optimal if S differs by a subgradient. */
  @Test
  void graphicalLasso() {
    int n = 8;
    double rho = data.uniform(0.3, 0.8);
    double[] free = fill(n * n, k -> data.uniform(-0.4, 0.4));
    double[] s =
        fill(
            n * n,
            k -> {
              int apart = Math.abs(k / n - k % n);
              double sign = apart == 0 ? 0 : apart == 1 ? -1 : free[k] + free[k % n * n + k / n];
              return Math.pow(rho, apart) - 0.1 * sign;
            });
    Result result = solved(Models.graphicalLasso(square(s), 0.1));
    assertOptimum(result, n + (n - 1) * Math.log(1 - rho * rho));
    assertThat(Arrays.stream(entries(result.x())).filter(e -> e != 0)).hasSize(3 * n - 2);
  }
}
