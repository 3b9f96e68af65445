package org.tfocs.examples.internal.plot;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tfocs.Progress;
import org.tfocs.Result;
import org.tfocs.api.internal.Nd;
import org.tfocs.regression.CrossValidation;
import org.tfocs.regression.Fit;

/** The standard charts of a regression. */
public final class Charts {
  private static final int MOST_BARS = 25;
  private static final int MOST_NAMED_LINES = 10;
  private static final int MOST_LINES = 300;

  private Charts() {}

  /** Returns the largest coefficients as bars, in column order. */
  public static Panel coefficients(List<String> names, Fit fit) {
    double[] values = Nd.read("coefficients", fit.coefficients());
    int selected = fit.selected().length;
    int[] shown =
        (names.size() <= MOST_BARS || selected == 0
                ? IntStream.range(0, names.size()).limit(MOST_BARS)
                : largestFirst(values).limit(MOST_BARS))
            .sorted()
            .toArray();
    String title =
        "Coefficients: "
            + selected
            + " of "
            + names.size()
            + " selected"
            + (selected > MOST_BARS ? ", the " + MOST_BARS + " largest shown" : "");
    return new Bars(
        title,
        "variable",
        "coefficient",
        Arrays.stream(shown).mapToObj(names::get).toList(),
        Arrays.stream(shown).mapToObj(j -> values[j]).toList());
  }

  /** Returns the coefficients against λ, with the names of those that grow largest. */
  public static Panel path(List<String> names, List<Fit> path) {
    double[] peaks = new double[names.size()];
    for (Fit fit : path) {
      double[] values = Nd.read("coefficients", fit.coefficients());
      Arrays.setAll(peaks, j -> Math.max(peaks[j], Math.abs(values[j])));
    }
    int[] shown = largestFirst(peaks).limit(MOST_LINES).toArray();
    double[][] lines = new double[shown.length][path.size()];
    for (int k = 0; k < path.size(); k++) {
      double[] values = Nd.read("coefficients", path.get(k).coefficients());
      for (int line = 0; line < shown.length; line++) {
        lines[line][k] = values[shown[line]];
      }
    }
    Curves chart = new Curves("Regularisation path", "λ", "coefficient").logX();
    for (int line = MOST_NAMED_LINES; line < shown.length; line++) {
      chart.faint("others", lambdas(path), lines[line]);
    }
    for (int line = 0; line < Math.min(shown.length, MOST_NAMED_LINES); line++) {
      chart.line(names.get(shown[line]), lambdas(path), lines[line]);
    }
    return chart;
  }

  /** Returns the held-out error against λ, with the two usual choices. */
  public static Panel crossValidation(CrossValidation validation) {
    double[] bars =
        Arrays.stream(validation.standardErrors()).map(e -> Double.isFinite(e) ? e : 0).toArray();
    return new Curves("Cross-validation", "λ", "mean deviance on held-out rows")
        .logX()
        .points("mean ± 1 s.e.", lambdas(validation.path()), validation.errors(), bars)
        .rule("minimum", validation.minimum().lambda())
        .rule("within 1 s.e.", validation.oneStandardError().lambda());
  }

  /** Returns the objective and the residual at each iteration of a result that kept its history. */
  public static Panel convergence(Result result, double tolerance) {
    List<Progress> history = result.history();
    double[] iterations = history.stream().mapToDouble(Progress::iteration).toArray();
    double last = result.iterations();
    return new Curves("Convergence", "iteration", "relative size")
        .logY()
        .line(
            "objective − final",
            iterations,
            history.stream()
                .mapToDouble(step -> Math.abs(step.objective() / result.objective() - 1))
                .toArray())
        .line(
            "residual, estimated",
            iterations,
            history.stream().mapToDouble(Progress::residual).toArray())
        .points(
            "residual, final",
            new double[] {last},
            new double[] {Math.max(result.residual(), Math.ulp(1.0))})
        .dashed(
            "tolerance", new double[] {0, Math.max(last, 1)}, new double[] {tolerance, tolerance});
  }

  private static double[] lambdas(List<Fit> path) {
    return path.stream().mapToDouble(Fit::lambda).toArray();
  }

  private static IntStream largestFirst(double[] values) {
    return IntStream.range(0, values.length)
        .filter(j -> values[j] != 0)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -Math.abs(values[j])))
        .mapToInt(j -> j);
  }
}
