package org.tfocs.ops.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class TriangleTest {
  /** The second difference, whose eigenvalues are 4 sin²(kπ / (2n + 2)). */
  private static double[] secondDifference(int n) {
    double[] square = new double[n * n];
    for (int k = 0; k < n; k++) {
      square[k * n + k] = 2;
      if (k > 0) {
        square[k * n + k - 1] = -1;
      }
    }
    return square;
  }

  @Test
  void multipliesAndSolvesAsTheMatrixThatItFactors() {
    Triangle factor = Triangle.cholesky(3, secondDifference(3)).orElseThrow();
    double[] image = {9, 9, 9, 9};
    double[] back = new double[3];
    factor.forward(new double[] {1, 5, 2}, image);
    factor.adjoint(image, back);
    assertThat(image[3]).isZero();
    assertThat(back).containsExactly(new double[] {-3, 7, -1}, within(1e-14));
    factor.solve(back);
    assertThat(back).containsExactly(new double[] {1, 5, 2}, within(1e-14));
  }

  @Test
  void itsLeastCurvatureIsUnderTheTrueOneButNotFar() {
    Triangle factor = Triangle.cholesky(300, secondDifference(300)).orElseThrow();
    double least = 4 * Math.pow(Math.sin(Math.PI / 602), 2);
    assertThat(factor.leastCurvature()).isBetween(least / 101, least);
    factor.clearPivot(7);
    assertThat(factor.leastCurvature()).isZero();
  }

  @Test
  void refusesWhatIsNotPositiveDefinite() {
    assertThat(Triangle.cholesky(2, new double[] {1, 0, 2, 1})).isEmpty();
    assertThat(Triangle.cholesky(2, new double[] {1, 0, Double.NaN, 1})).isEmpty();
  }
}
