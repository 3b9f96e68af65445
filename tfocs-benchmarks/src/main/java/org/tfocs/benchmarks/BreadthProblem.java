package org.tfocs.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.models.Models;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;
import org.tfocs.regression.Family;
import org.tfocs.regression.Fit;
import org.tfocs.regression.Regression;

/** A problem of scripts/breadth.py, posed as a user would pose it, with its arrays in memory. */
interface BreadthProblem {
  List<String> NAMES =
      List.of(
          "nonnegative",
          "poisson",
          "portfolio",
          "multinomial",
          "denoise",
          "logistic-path",
          "text",
          "pursuit",
          "svm",
          "graphical",
          "multitask",
          "quantile",
          "black-box",
          "trend",
          "slope",
          "group",
          "zero-sum",
          "multinomial-path",
          "multitask-path",
          "cox-path");

  /**
   * Left out of the geometric mean: a problem whose peer calls plain arrays and we two ND4J
   * lambdas, and further families of one kind of problem.
   */
  Set<String> APART = Set.of("black-box", "multinomial-path", "multitask-path", "cox-path");

  /** The last solve, with the objective and the relative violation that breadth.py judges. */
  record Answer(Result last, double objective, double violation) {}

  /** Goes from the arrays to the answer, with nothing kept from an earlier call. */
  Answer solve(Options options);

  static BreadthProblem read(Path folder, double weight) {
    String name = folder.getFileName().toString();
    INDArray a = array(folder, "A");
    INDArray b = array(folder, "b");
    return switch (name) {
      case "nonnegative" -> of(() -> Models.nonNegativeLeastSquares(Affine.matrix(a), b));
      case "poisson" -> of(() -> penalized(Smooth.poisson(b), Affine.matrix(a), Prox.l1(weight)));
      case "portfolio" ->
          of(
              () ->
                  Tfocs.problem()
                      .smooth(Smooth.quadratic(a, b.neg(), 0))
                      .prox(Sets.simplex(1))
                      .build());
      case "multinomial" -> {
        int[] classes = b.toIntVector();
        yield of(
            () -> penalized(Smooth.multinomial(classes), Affine.matrix(a, 10), Prox.l1(weight)));
      }
      case "denoise" -> of(() -> Models.totalVariation(b, weight));
      case "logistic-path" ->
          path(
              folder,
              () -> Regression.lasso(a, b).withFamily(Family.BINOMIAL).withIntercept(false));
      case "multinomial-path" ->
          path(folder, () -> Regression.lasso(a, b).withFamily(Family.MULTINOMIAL));
      case "multitask-path" ->
          path(folder, () -> Regression.lasso(a, b).withFamily(Family.MGAUSSIAN));
      case "cox-path" ->
          path(
              folder,
              () ->
                  Regression.lasso(a, b.getColumn(0))
                      .withFamily(Family.COX)
                      .withEvents(b.getColumn(1)));
      case "text" -> text(folder, b, weight);
      case "pursuit" ->
          of(() -> Models.basisPursuitDenoise(Affine.matrix(a), b, weight), result -> weight);
      case "svm" -> of(() -> Models.supportVectorMachine(Affine.matrix(a), b, weight));
      case "graphical" -> of(() -> Models.graphicalLasso(a, weight));
      case "multitask" ->
          of(
              () ->
                  penalized(
                      Smooth.halfSquaredNorm(),
                      Affine.matrix(a, b.columns()).minus(b),
                      Prox.rowL2(weight)));
      case "quantile" -> of(() -> Models.quantileRegression(Affine.matrix(a), b, weight));
      case "black-box" -> blackBox(a, b);
      case "trend" -> of(() -> Models.trendFilter(b, 1, weight));
      case "slope" -> {
        double[] weights =
            IntStream.range(0, a.columns())
                .mapToDouble(j -> weight * (1 - 0.5 * j / (a.columns() - 1)))
                .toArray();
        yield of(() -> Models.slope(Affine.matrix(a), b, Nd4j.createFromArray(weights)));
      }
      case "group" -> {
        int[][] groups =
            IntStream.range(0, a.columns() / 5)
                .mapToObj(g -> IntStream.range(5 * g, 5 * g + 5).toArray())
                .toArray(int[][]::new);
        yield of(() -> Models.groupLasso(Affine.matrix(a), b, weight, groups));
      }
      case "zero-sum" -> {
        INDArray ones = Nd4j.ones(a.dataType(), a.columns());
        yield of(
            () ->
                Tfocs.problem()
                    .smooth(Smooth.halfSquaredNorm())
                    .affine(Affine.matrix(a).minus(b))
                    .prox(Prox.l1(weight))
                    .subjectTo(Affine.dot(ones), Sets.origin())
                    .build(),
            result -> result.x().norm1Number().doubleValue());
      }
      default -> throw new IllegalArgumentException("there is no problem named " + name);
    };
  }

  /** Returns an empty array where the problem has no such file. */
  private static INDArray array(Path folder, String name) {
    Path file = folder.resolve(name + ".npy");
    return Files.exists(file) ? Nd4j.createFromNpyFile(file.toFile()) : Nd4j.empty();
  }

  private static BreadthProblem of(Supplier<Problem> problem) {
    return of(problem, result -> 1);
  }

  private static BreadthProblem of(
      Supplier<Problem> problem, ToDoubleFunction<Result> constraintSize) {
    return options -> {
      Result result = problem.get().solve(options);
      return new Answer(
          result, result.objective(), result.violation() / constraintSize.applyAsDouble(result));
    };
  }

  private static Problem penalized(SmoothFunction f, AffineMap a, ProxFunction h) {
    return Tfocs.problem().smooth(f).affine(a).prox(h).build();
  }

  private static BreadthProblem path(Path folder, Supplier<Regression> regression) {
    double[] lambdas = array(folder, "lambdas").toDoubleVector();
    return options -> {
      List<Fit> fits =
          regression.get().withStandardization(false).withOptions(options).path(lambdas);
      Fit last =
          fits.stream()
              .filter(fit -> !fit.converged())
              .findFirst()
              .orElse(fits.get(fits.size() - 1));
      return new Answer(last.result(), fits.stream().mapToDouble(Fit::objective).sum(), 0);
    };
  }

  private static BreadthProblem text(Path folder, INDArray y, double weight) {
    int[] starts = array(folder, "starts").toIntVector();
    int[] rows = array(folder, "rows").toIntVector();
    double[] values = array(folder, "values").toDoubleVector();
    return of(
        () ->
            Models.logistic(
                Affine.sparseColumns((int) y.length(), starts.length - 1, starts, rows, values),
                y,
                weight));
  }

  private static BreadthProblem blackBox(INDArray a, INDArray y) {
    INDArray signed = a.mulColumnVector(y.neg());
    INDArray turned = signed.transpose();
    SmoothFunction f =
        SmoothFunction.of(
            x ->
                Transforms.softPlus(signed.mmul(x), false).sumNumber().doubleValue()
                    + Math.pow(x.norm2Number().doubleValue(), 2) / 2,
            x -> turned.mmul(Transforms.sigmoid(signed.mmul(x), false)).addi(x));
    return options -> {
      Result result =
          Tfocs.minimize(
              f,
              Affine.identity(a.columns()),
              Prox.zero(),
              Nd4j.zeros(a.dataType(), a.columns()),
              options);
      return new Answer(result, result.objective(), 0);
    };
  }
}
