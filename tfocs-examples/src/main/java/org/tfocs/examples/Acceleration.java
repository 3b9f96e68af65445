package org.tfocs.examples;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Algorithm;
import org.tfocs.Backtracking;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Restart;
import org.tfocs.Result;
import org.tfocs.examples.internal.plot.Curves;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;

/**
 * ISTA and Nesterov's method with the step 1/L, against their bounds on the error after k steps:
 * L‖x*‖² / 2k and 2L‖x*‖² / (k + 1)². All the columns have correlation 0.5, which makes L large.
 */
final class Acceleration {
  private static final int ROWS = 1000;
  private static final int COLUMNS = 500;
  private static final int STEPS = 1000;

  private Acceleration() {}

  static void run(Report report) {
    Draws draws = new Draws();
    INDArray x =
        draws.normal(ROWS, COLUMNS).addColumnVector(draws.normal(ROWS, 1)).mul(Math.sqrt(0.5));
    INDArray truth = draws.normal(20);
    INDArray y = x.getColumns(draws.subset(20, COLUMNS)).mmul(truth).add(draws.normal(ROWS));

    // Dividing both by √m turns the sum of squares into the mean.
    INDArray a = x.div(Math.sqrt(ROWS));
    INDArray b = y.div(Math.sqrt(ROWS));
    report.plot(compare(report, a, b, 0.7), compare(report, a, b, 0.05));
  }

  private static Curves compare(Report report, INDArray a, INDArray b, double lambda) {
    Problem lasso = Models.lasso(a, b, lambda);
    Result best = lasso.solve(Options.defaults().withTolerance(1e-12));
    double lipschitz = Math.pow(Affine.norm(Affine.matrix(a)), 2);
    double scale = lipschitz * Math.pow(best.x().norm2Number().doubleValue(), 2);
    report.print(
        "λ = %s: L = %.1f, and %s coefficients are not 0",
        lambda, lipschitz, best.x().neq(0).castTo(a.dataType()).sumNumber().intValue());

    Options textbook =
        Options.defaults()
            .withBacktracking(Backtracking.fixedStep(1 / lipschitz))
            .withRestart(Restart.none())
            .withMaxIterations(STEPS)
            .withHistory(true);
    Curves chart = new Curves("λ = " + lambda, "iteration", "objective − optimum").logX().logY();
    double[] ista = errors(lasso.solve(textbook.withAlgorithm(Algorithm.GRA)), best);
    double[] nesterov = errors(lasso.solve(textbook.withAlgorithm(Algorithm.N83)), best);
    draw(report, chart, "ISTA", ista, k -> scale / (2 * k));
    draw(report, chart, "Nesterov", nesterov, k -> 2 * scale / ((k + 1) * (k + 1)));
    report.checkAtMost(
        "Nesterov's last error, against ISTA's",
        nesterov[nesterov.length - 1],
        ista[ista.length - 1]);
    return chart;
  }

  private static double[] errors(Result run, Result best) {
    return run.history().stream()
        .mapToDouble(step -> step.objective() - best.objective())
        .toArray();
  }

  private static void draw(
      Report report, Curves chart, String name, double[] errors, DoubleUnaryOperator bound) {
    double[] steps = Curves.counting(errors.length);
    double[] bounds = Arrays.stream(steps).map(bound).toArray();
    chart.line(name, steps, errors).dashed(name + "'s bound", steps, bounds);
    double closest =
        IntStream.range(0, errors.length)
            .mapToDouble(k -> errors[k] / bounds[k])
            .max()
            .orElse(Double.NaN);
    report.checkAtMost(name + "'s error over its bound, at its largest", closest, 1);
  }
}
