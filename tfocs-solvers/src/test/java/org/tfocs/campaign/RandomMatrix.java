package org.tfocs.campaign;

import static org.tfocs.Fixtures.gaussian;

import java.util.Random;

/** The kinds of data on which solvers go wrong. */
enum RandomMatrix {
  GAUSSIAN,
  SPARSE,
  RANK_DEFICIENT,
  DUPLICATED,
  EMPTY_LINES,
  ILL_CONDITIONED,
  UNEVEN_COLUMNS,
  UNEVEN_ROWS,
  SELECTION,
  DIFFERENCES,
  COSINES;

  double[][] draw(Random random, int m, int n) {
    double[][] a = gaussian(random, m, n);
    int rank = this == RANK_DEFICIENT ? 1 + Math.min(m, n) / 3 : Math.min(m, n);
    double[][] left = gaussian(random, m, rank);
    double[][] right = gaussian(random, rank, n);
    double decades = 1 + 3 * random.nextDouble();
    double[] rowSizes = random.doubles(m, -decades, decades).toArray();
    double[] columnSizes = random.doubles(n, -decades, decades).toArray();
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        a[i][j] =
            switch (this) {
              case GAUSSIAN -> a[i][j];
              case SPARSE -> random.nextInt(5) == 0 ? a[i][j] : 0;
              case DUPLICATED -> j % 3 == 2 ? a[i][j - 1] : i % 4 == 3 ? a[i - 1][j] : a[i][j];
              case EMPTY_LINES -> i % 4 == 1 || j % 3 == 1 ? 0 : a[i][j];
              case UNEVEN_COLUMNS -> a[i][j] * Math.pow(10, columnSizes[j]);
              case UNEVEN_ROWS -> a[i][j] * Math.pow(10, rowSizes[i]);
              case SELECTION -> j == i % n ? 1 : 0;
              case DIFFERENCES -> j == i % n ? -1 : j == i % n + 1 ? 1 : 0;
              case COSINES -> cosine(i % n, j, n);
              case RANK_DEFICIENT -> product(left[i], right, j, 0);
              case ILL_CONDITIONED -> product(left[i], right, j, decades);
            };
      }
    }
    return a;
  }

  /** Returns an entry of the orthonormal DCT-II, with exact zeros. */
  private static double cosine(int row, int column, int n) {
    int angle = row * (2 * column + 1);
    return angle % (2 * n) == n
        ? 0
        : Math.sqrt((row == 0 ? 1.0 : 2.0) / n) * Math.cos(Math.PI * angle / (2 * n));
  }

  private static double product(double[] left, double[][] right, int column, double decades) {
    double sum = 0;
    for (int k = 0; k < left.length; k++) {
      sum += left[k] * right[k][column] * Math.pow(10, -decades * k / left.length);
    }
    return sum;
  }
}
