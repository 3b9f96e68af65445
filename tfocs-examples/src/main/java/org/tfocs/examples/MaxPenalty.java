package org.tfocs.examples;

import java.util.List;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Result;
import org.tfocs.SolutionPath;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.examples.internal.plot.Curves;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

/** The path of ½‖Xβ − y‖² + λ max βⱼ, which pulls the largest coefficient down to the next. */
final class MaxPenalty {
  private static final int ROWS = 10_000;
  private static final int COLUMNS = 1000;

  private MaxPenalty() {}

  static void run(Report report) {
    Draws draws = new Draws();
    INDArray x = draws.normal(ROWS, COLUMNS);
    INDArray y =
        x.getColumns(0, 1, 2, 3, 4)
            .mmul(Nd4j.createFromArray(1.0, 2, 3, 4, 5))
            .add(draws.normal(ROWS));
    AffineMap residual = Affine.matrix(x).minus(y);

    double[] lambdas = IntStream.rangeClosed(0, 20).mapToDouble(k -> 500 * k).toArray();
    INDArray path = Nd4j.zeros(x.dataType(), lambdas.length, COLUMNS);
    List<Result> results =
        SolutionPath.of(
                lambda ->
                    Tfocs.problem()
                        .smooth(Smooth.halfSquaredNorm())
                        .affine(residual)
                        .prox(Prox.max(lambda))
                        .build(),
                lambdas)
            .solve();

    double worst = 0;
    boolean converged = true;
    report.print("%8s %10s  %s", "λ", "iterations", "β₁ to β₅");
    for (int k = 0; k < lambdas.length; k++) {
      Result result = results.get(k);
      INDArray beta = result.x();
      path.putRow(k, beta);
      double[] b = beta.toDoubleVector();
      report.print(
          "%8.0f %10d  %.3f %.3f %.3f %.3f %.3f",
          lambdas[k], result.iterations(), b[0], b[1], b[2], b[3], b[4]);
      converged &= result.converged();
      worst =
          Math.max(worst, failure(beta, residual.adjoint(residual.apply(beta)).neg(), lambdas[k]));
    }

    Curves chart = new Curves("The path of the max penalty", "λ", "coefficient");
    for (int j = COLUMNS - 1; j >= 5; j--) {
      chart.faint("the other 995", lambdas, path.getColumn(j).toDoubleVector());
    }
    for (int j = 4; j >= 0; j--) {
      chart.line("β" + (j + 1), lambdas, path.getColumn(j).toDoubleVector());
    }
    report.plot(chart);
    report.check("every solve converged", converged);
    report.checkAtMost(
        "worst failure of the optimality conditions, over the rows", worst / ROWS, 1e-6);
  }

  /** At the optimum the pull Xᵀ(y − Xβ) is at least 0, sums to λ, and is all on the largest βⱼ. */
  private static double failure(INDArray beta, INDArray pull, double lambda) {
    INDArray onLargest = pull.mul(beta.eq(beta.maxNumber()).castTo(beta.dataType()));
    return Math.max(
        Math.max(-pull.minNumber().doubleValue(), pull.sub(onLargest).amaxNumber().doubleValue()),
        Math.abs(onLargest.sumNumber().doubleValue() - lambda));
  }
}
