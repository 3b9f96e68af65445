package org.tfocs.internal.workingset;

/** A point with what is known of the loss there. Its arrays are changed in place. */
final class Iterate {
  final double[] x;

  /** Ax + b. */
  final double[] image;

  /** ∇f(Ax + b). */
  final double[] lossGradient;

  /** Aᵀ∇f(Ax + b), which a solve on the working set leaves out of date. */
  final double[] gradient;

  double loss;

  /** The size of the subgradients of h, which the violations are measured against. */
  double scale;

  Iterate(int rows, int columns) {
    x = new double[columns];
    gradient = new double[columns];
    image = new double[rows];
    lossGradient = new double[rows];
  }
}
