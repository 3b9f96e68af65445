package org.tfocs.examples;

import org.nd4j.linalg.api.ndarray.INDArray;

/** Optimality conditions, worked out apart from the solver. */
final class Optimality {
  private Optimality() {}

  /** Returns how far −gradient / λ is from the subdifferential of ‖x‖₁, in its worst entry. */
  static double ofL1(INDArray x, INDArray gradient, double lambda) {
    double worst = 0;
    for (int j = 0; j < x.length(); j++) {
      double pull = -gradient.getDouble(j) / lambda;
      double sign = Math.signum(x.getDouble(j));
      worst = Math.max(worst, sign == 0 ? Math.abs(pull) - 1 : Math.abs(pull - sign));
    }
    return worst;
  }
}
