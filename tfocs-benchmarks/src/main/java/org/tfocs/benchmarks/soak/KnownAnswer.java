package org.tfocs.benchmarks.soak;

import java.util.Random;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * A matrix with orthogonal columns aⱼ and a response b. The lasso at λ and the Dantzig selector at
 * δ = λ then have one answer, xⱼ = soft(⟨aⱼ, b⟩, λ) / ‖aⱼ‖².
 */
final class KnownAnswer {
  static final double LAMBDA = 1;

  final INDArray a;
  final INDArray b;
  private final double[] correlations;
  private final double[] squaredNorms;

  /** Takes the columns from the cosine basis, with norms between 1 and 2. */
  KnownAnswer(int rows, int columns) {
    Random random = new Random(rows);
    double[] response = random.doubles(rows, -2, 2).toArray();
    double[][] entries = new double[rows][columns];
    correlations = new double[columns];
    squaredNorms = new double[columns];
    for (int j = 0; j < columns; j++) {
      double size = (1 + random.nextDouble()) * Math.sqrt(2.0 / rows);
      for (int i = 0; i < rows; i++) {
        entries[i][j] = size * Math.cos(Math.PI * (j + 1) * (i + 0.5) / rows);
        correlations[j] += entries[i][j] * response[i];
        squaredNorms[j] += entries[i][j] * entries[i][j];
      }
    }
    a = Nd4j.createFromArray(entries);
    b = Nd4j.createFromArray(response);
  }

  double[] at(double lambda) {
    double[] x = new double[correlations.length];
    for (int j = 0; j < x.length; j++) {
      double excess = Math.max(0, Math.abs(correlations[j]) - lambda);
      x[j] = Math.copySign(excess, correlations[j]) / squaredNorms[j];
    }
    return x;
  }
}
