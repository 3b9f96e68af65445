package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tfocs.api.AffineMap;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Threads;
import org.tfocs.api.internal.Vectors;

/** The methods that only large arguments reach, against closed forms and optimality conditions. */
class ProxAtSizeTest {
  private static final int LONG = 50_000;

  private final Random random = new Random(1);

  private static double[] each(int size, IntToDoubleFunction entry) {
    return IntStream.range(0, size).mapToDouble(entry).toArray();
  }

  private static double[] prox(ProxKernel kernel, double[] v, double step) {
    double[] out = new double[v.length];
    kernel.prox(v, step, out);
    return out;
  }

  private static double[] prox(ProxFunction h, double[] v) {
    return prox(h.kernel(new long[] {v.length}), v, 1);
  }

  /** Inputs that are random, sorted either way, tied, far from 0, and one entry beside many. */
  private List<double[]> longVectors() {
    return List.of(
        each(LONG, i -> random.nextGaussian()),
        each(LONG, i -> Math.sqrt(i)),
        each(LONG, i -> -1e-3 * i),
        each(LONG, i -> i % 3),
        each(LONG, i -> 1 - Math.pow(1 + 1e-4, i)),
        each(LONG, i -> 0.1),
        each(LONG, i -> 1e8 + 1e-5 * random.nextDouble()),
        each(LONG, i -> i == 7 ? 0.9 : 1e-7 * random.nextDouble()));
  }

  @Test
  void simplexKeepsItsTotalAndOneLevel() {
    for (double[] v : longVectors()) {
      for (double total : new double[] {1e-9, 1, 1e6}) {
        for (ProxFunction set :
            List.of(
                Sets.simplex(total),
                Sets.boxHyperplane(
                    Nd.create(each(LONG, i -> 1), LONG), total, 0, Double.POSITIVE_INFINITY))) {
          double[] x = prox(set, v);
          assertThat(Arrays.stream(x).sum()).isCloseTo(total, within(1e-11 * total));
          int top = IntStream.range(0, LONG).reduce((i, j) -> x[j] > x[i] ? j : i).orElseThrow();
          double[] expected = each(LONG, i -> Math.max(v[i] - v[top] + x[top], 0));
          assertThat(Vectors.maxAbs(each(LONG, i -> x[i] - expected[i])))
              .isLessThan(1e-14 * (Vectors.maxAbs(v) + x[top]));
        }
      }
    }
  }

  @Test
  void totalVariationMeetsItsOptimalityConditions() {
    for (double[] v : longVectors()) {
      for (double lambda : new double[] {1e-12, 0.3, 100}) {
        double[] x = prox(Prox.totalVariation1d(lambda), v);
        // The partial sums of x − v stay within ±λ, and are at ±λ where x jumps.
        double sum = 0;
        double worst = 0;
        for (int i = 0; i < LONG - 1; i++) {
          sum += x[i] - v[i];
          double jump = Math.signum(x[i + 1] - x[i]);
          worst =
              Math.max(worst, jump == 0 ? Math.abs(sum) - lambda : Math.abs(sum - jump * lambda));
        }
        worst = Math.max(worst, Math.abs(sum + x[LONG - 1] - v[LONG - 1]));
        assertThat(worst).isLessThan(1e-15 * LONG * Vectors.maxAbs(v));
      }
    }
  }

  /** Returns Σ sₖuₖwₖᵀ, where u and w are rows of cosine transforms, which are orthonormal. */
  private static double[] withSpectrum(int rows, int columns, double[] spectrum) {
    double[] matrix = new double[rows * columns];
    for (int k = 0; k < spectrum.length; k++) {
      double weight = spectrum[k];
      double[] u = cosine(rows, k);
      double[] w = cosine(columns, k);
      Arrays.setAll(matrix, at -> matrix[at] + weight * u[at / columns] * w[at % columns]);
    }
    return matrix;
  }

  private static double[] cosine(int n, int k) {
    return each(
        n,
        i ->
            Math.sqrt((k == 0 ? 1.0 : 2.0) / n)
                * Math.cos(Math.PI * (k * (2 * i + 1) % (4 * n)) / (2 * n)));
  }

  /** Spectra about a threshold of 1, in an order that makes the rank rise and fall. */
  private List<double[]> spectra(int n) {
    return List.of(
        each(n, k -> k < 3 ? 9 - k : random.nextDouble()),
        each(n, k -> k < 9 ? 4 : 0.999),
        each(n, k -> 2 + random.nextDouble()),
        each(n, k -> 0.5),
        each(n, k -> k < 2 ? 1e5 : k < 4 ? 1.01 : random.nextDouble()),
        each(n, k -> k < 1 ? 1e9 : k < 3 ? 2 : 0),
        each(n, k -> k < 4 ? 1 + 1e-9 : 1 - 1e-9),
        each(n, k -> k < 2 ? 1.5 : random.nextDouble()),
        each(n, k -> 0));
  }

  private void assertMapsSpectrum(ProxFunction h, int rows, int columns, DoubleUnaryOperator map) {
    long[] shape = {rows, columns};
    ProxKernel kernel = h.kernel(shape);
    for (double[] spectrum : spectra(Math.min(rows, columns))) {
      double[] x = prox(kernel, withSpectrum(rows, columns, spectrum), 1);
      double[] expected = withSpectrum(rows, columns, Arrays.stream(spectrum).map(map).toArray());
      double size = Vectors.norm(spectrum);
      assertThat(Vectors.distance(x, expected)).isLessThanOrEqualTo(5e-14 * size);
      assertThat(kernel.value(x)).isCloseTo(h.kernel(shape).value(x), within(1e-12 * size));
    }
  }

  @ParameterizedTest
  @CsvSource({"48, 90", "90, 48", "64, 64"})
  void partOfTheSingularValuesIsUsedOnlyWhenEnough(int rows, int columns) {
    assertMapsSpectrum(Prox.nuclear(1), rows, columns, s -> Math.max(s - 1, 0));
    assertMapsSpectrum(Sets.spectralBall(1), rows, columns, s -> Math.min(s, 1));
  }

  /** ½‖x‖₀ has the prox that keeps the entries above 1. */
  @ParameterizedTest
  @CsvSource({"48, 90", "90, 48"})
  void aHardThresholdIsNotMisledByBoundsAboveIt(int rows, int columns) {
    ProxKernel kernel = Prox.ofSingularValues(Prox.l0(0.5)).kernel(new long[] {rows, columns});
    for (double top : new double[] {3, 6, 3, 1e9}) {
      double[] v = withSpectrum(rows, columns, each(48, k -> k == 0 ? top : 0.5));
      assertThat(
              Vectors.distance(prox(kernel, v, 1), withSpectrum(rows, columns, new double[] {top})))
          .isLessThanOrEqualTo(5e-14 * top);
    }
  }

  @Test
  void aHugeMatrixDoesNotRoundOffTheNextOnesProx() {
    ProxKernel kernel = Prox.nuclear(1).kernel(new long[] {48, 90});
    kernel.value(withSpectrum(48, 90, new double[] {1e18}));
    double[] x = prox(kernel, withSpectrum(48, 90, new double[] {3, 0.5}), 1);
    assertThat(Vectors.distance(x, withSpectrum(48, 90, new double[] {2}))).isLessThan(1e-13);
  }

  /** Each value drifts, so new vectors cross the threshold or overtake the old ones. */
  @ParameterizedTest
  @CsvSource({"96, 130", "130, 96"})
  void aDriftingMatrixNeverKeepsStaleVectors(int rows, int columns) {
    ProxKernel kernel = Prox.nuclear(1).kernel(new long[] {rows, columns});
    double[] spectrum = each(96, k -> k < 2 ? 4 + k : 0.2 * random.nextDouble());
    for (int step = 0; step < 60; step++) {
      spectrum[0] = Math.abs(4 - 0.1 * step);
      spectrum[7] = 0.07 * step;
      spectrum[9] = step == 30 ? 50 : 0.1;
      double[] expected = Arrays.stream(spectrum).map(s -> Math.max(s - 1, 0)).toArray();

      assertThat(
              Vectors.distance(
                  prox(kernel, turned(withSpectrum(rows, columns, spectrum), columns, step), 1),
                  turned(withSpectrum(rows, columns, expected), columns, step)))
          .isLessThanOrEqualTo(5e-14 * Vectors.norm(spectrum));
    }
  }

  /** Rotates the first two rows, and then the first two columns, by a small angle. */
  private static double[] turned(double[] matrix, int columns, int step) {
    double cos = Math.cos(0.02 * step);
    double sin = Math.sin(0.02 * step);
    for (int line = 0; line < columns + matrix.length / columns; line++) {
      int first = line < columns ? line : (line - columns) * columns;
      int second = first + (line < columns ? columns : 1);
      double old = matrix[first];
      matrix[first] = cos * old + sin * matrix[second];
      matrix[second] = cos * matrix[second] - sin * old;
    }
    return matrix;
  }

  @ParameterizedTest
  @CsvSource({"48, 90", "90, 48"})
  void spectralValuesKeepTheirDigits(int rows, int columns) {
    long[] shape = {rows, columns};
    List<double[]> spectra = new ArrayList<>(spectra(48));
    spectra.add(each(48, k -> k < 3 ? 1 : 1e-9));
    spectra.add(each(48, k -> Math.pow(0.5, k)));
    for (double[] spectrum : spectra) {
      double[] x = withSpectrum(rows, columns, spectrum);
      double sum = Arrays.stream(spectrum).sum();
      assertThat(Prox.nuclear(1).kernel(shape).value(x)).isCloseTo(sum, within(1e-13 * sum));
      assertThat(Prox.spectral(1).kernel(shape).value(x))
          .isCloseTo(Vectors.maxAbs(spectrum), within(1e-13 * Vectors.maxAbs(spectrum)));
    }
  }

  @Test
  void partOfTheEigenvectorsGivesTheWholeProx() {
    assertMapsSpectrum(Prox.psdTrace(1), 80, 80, s -> Math.max(s - 1, 0));
    assertMapsSpectrum(Sets.maxEigenvalueAtMost(1), 80, 80, s -> Math.min(s, 1));
  }

  @Test
  void leadingTripletsServeCoupledAndNonconvexFunctions() {
    double[] v = withSpectrum(40, 50, each(40, k -> k < 3 ? 9 - k : random.nextDouble()));
    long[] shape = {40, 50};
    assertThat(prox(Sets.nuclearBall(6).kernel(shape), v, 1))
        .containsExactly(withSpectrum(40, 50, new double[] {3, 2, 1}), within(1e-13));
    assertThat(prox(Sets.rank(2).kernel(shape), v, 1))
        .containsExactly(withSpectrum(40, 50, new double[] {9, 8}), within(1e-13));
  }

  @ParameterizedTest
  @CsvSource({"30, 70, true", "70, 30, true", "30, 70, false", "70, 30, false"})
  void leastSquaresOfLowRankIsExactAtEveryStep(int rows, int columns, boolean stored) {
    double[] sigma = each(20, k -> Math.pow(0.8, k));
    AffineMap a = Affine.matrix(Nd.create(withSpectrum(rows, columns, sigma), rows, columns));
    AffineMap seen =
        stored ? a : AffineMap.linear(a.inputShape(), a.outputShape(), a::apply, a::adjoint);
    double[] b = each(rows, i -> random.nextGaussian());
    ProxKernel kernel = Prox.leastSquares(seen.minus(Nd.create(b, rows))).kernel(a.inputShape());
    for (double step : new double[] {1, 1e-8, 1e4, 0.01, 0.01}) {
      double[] v = each(columns, i -> random.nextGaussian());
      double[] expected = v.clone();
      for (int k = 0; k < sigma.length; k++) {
        double[] w = cosine(columns, k);
        double gradient =
            sigma[k] * (sigma[k] * Vectors.dot(w, v) - Vectors.dot(cosine(rows, k), b));
        Vectors.addScaled(expected, -gradient / (1 / step + sigma[k] * sigma[k]), w, expected);
      }
      assertThat(prox(kernel, v, step)).containsExactly(expected, within(1e-14 * (1 + step)));
    }
    double[] minimiser = prox(kernel, new double[columns], 1e40);
    for (int k = 0; k < sigma.length; k++) {
      assertThat(sigma[k] * Vectors.dot(cosine(columns, k), minimiser))
          .isCloseTo(Vectors.dot(cosine(rows, k), b), within(stored ? 1e-6 : 1e-2));
    }
  }

  @Test
  void slowBlocksGiveTheSameProxOnSeveralThreads() {
    long[] shape = {LONG};
    ProxKernel kernel =
        Prox.separable(
                Blocks.of(shape, shape, shape), Prox.lInf(1), Sets.simplex(1), Sets.monotone())
            .kernel(new long[] {3 * LONG});
    double[] v = each(LONG, i -> random.nextGaussian());
    double[][] expected = {
      prox(Prox.lInf(1), v), prox(Sets.simplex(1), v), prox(Sets.monotone(), v)
    };
    for (int call = 0; call < 3; call++) {
      assertThat(Threads.limitedTo(3, () -> prox(kernel, each(3 * LONG, i -> v[i % LONG]), 1)))
          .isEqualTo(each(3 * LONG, i -> expected[i / LONG][i % LONG]));
    }
  }

  @Test
  void quadraticTakesTheSymmetricPartOfAMatrixOrAMap() {
    var p = Nd.create(new double[] {2, 2, 0, 2}, 2, 2);
    var q = Nd.create(new double[] {-1, 1}, 2);
    for (ProxFunction h :
        List.of(Prox.quadratic(p, q, 0), Prox.quadratic(Affine.matrix(p), q, 0))) {
      assertThat(prox(h, new double[] {4, 8})).containsExactly(new double[] {1, 2}, within(1e-14));
    }
  }
}
