package org.tfocs.examples;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Result;
import org.tfocs.examples.internal.plot.Picture;
import org.tfocs.models.Models;

/** Fills in a matrix of low rank: of all that agree with the known entries, the least in ‖X‖*. */
final class MatrixCompletion {
  private static final int ROWS = 80;
  private static final int COLUMNS = 120;
  private static final int RANK = 3;

  private MatrixCompletion() {}

  static void run(Report report) {
    Draws draws = new Draws();
    INDArray truth = draws.normal(ROWS, RANK).mmul(draws.normal(RANK, COLUMNS));
    INDArray known = truth.dup();
    int[] hidden = draws.subset(ROWS * COLUMNS * 6 / 10, ROWS * COLUMNS);
    for (int entry : hidden) {
      known.putScalar(entry / COLUMNS, entry % COLUMNS, Double.NaN);
    }

    Result result = Models.matrixCompletion(known, 0).solve();

    report.print(
        "%d of %d entries are hidden; the nuclear norm is %.4f",
        hidden.length, truth.length(), result.objective());
    report.plot(
        new Picture("The known entries", known, -4, 4),
        new Picture("Completed", result.x(), -4, 4));
    report.checkConverged(result);
    report.checkAtMost(
        "error against the whole matrix",
        result.x().distance2(truth) / truth.norm2Number().doubleValue(),
        1e-6);
  }
}
