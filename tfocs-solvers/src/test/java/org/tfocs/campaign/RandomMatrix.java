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
  UNEVEN_ROWS;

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
              case RANK_DEFICIENT -> product(left[i], right, j, 0);
              case ILL_CONDITIONED -> product(left[i], right, j, decades);
            };
      }
    }
    return a;
  }

  private static double product(double[] left, double[][] right, int column, double decades) {
    double sum = 0;
    for (int k = 0; k < left.length; k++) {
      sum += left[k] * right[k][column] * Math.pow(10, -decades * k / left.length);
    }
    return sum;
  }
}
