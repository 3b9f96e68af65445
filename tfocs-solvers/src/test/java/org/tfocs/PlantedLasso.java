package org.tfocs;

import static org.tfocs.Fixtures.combine;
import static org.tfocs.Fixtures.dot;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.l1;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.times;
import static org.tfocs.Fixtures.transposeTimes;
import static org.tfocs.Fixtures.vector;

import java.util.Random;
import org.tfocs.models.Models;

/**
 * A lasso built around a known optimum: each column is moved along the chosen residual until its
 * correlation with it is what the optimality conditions ask for.
 */
final class PlantedLasso {
  final double[][] a;
  final double[] b;
  final double[] x;
  final double lambda;
  final double optimum;

  PlantedLasso(long seed, int m, int n, int nonzeros, double matrixScale, double dataScale) {
    Random random = new Random(seed);
    a = gaussian(random, m, n);
    x = new double[n];
    double[] residual = gaussian(random, m);
    double[] correlations = transposeTimes(a, residual);
    double weight = Math.sqrt(m);
    for (int j = 0; j < n; j++) {
      x[j] = j < nonzeros ? random.nextGaussian() * dataScale / matrixScale : 0;
      double wanted = weight * (j < nonzeros ? Math.signum(x[j]) : 1.8 * random.nextDouble() - 0.9);
      double shift = (wanted - correlations[j]) / dot(residual, residual);
      for (int i = 0; i < m; i++) {
        a[i][j] = (a[i][j] + shift * residual[i]) * matrixScale;
      }
    }
    lambda = weight * matrixScale * dataScale;
    b = combine(1, times(a, x), dataScale, residual);
    optimum = dataScale * dataScale * dot(residual, residual) / 2 + lambda * l1(x);
  }

  PlantedLasso(long seed) {
    this(seed, 30, 60, 6, 1, 1);
  }

  Problem problem() {
    return Models.lasso(matrix(a), vector(b), lambda);
  }

  /** Returns ‖A‖², from just above. */
  double lipschitz() {
    double[] v = gaussian(new Random(0), x.length);
    double norm = 1;
    for (int k = 0; k < 2000; k++) {
      v = transposeTimes(a, times(a, combine(1 / norm, v, 0, v)));
      norm = Math.sqrt(dot(v, v));
    }
    return norm * (1 + 1e-6);
  }
}
