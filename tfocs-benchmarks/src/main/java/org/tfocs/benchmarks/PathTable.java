package org.tfocs.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.SolutionPath;
import org.tfocs.Tfocs;
import org.tfocs.models.Models;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

/** Warm-started paths, on which every point must be accurate. */
final class PathTable {
  private static final int MAX_PENALTY_POINTS = 21;

  private final Suite suite;
  private final Table table =
      new Table(
          "Paths", "path", "yardstick", "its ms", "our ms", "ratio", "ratio at 1e-8", "route");

  private PathTable(Suite suite) {
    this.suite = suite;
  }

  static void print(Suite suite) throws IOException {
    PathTable paths = new PathTable(suite);
    for (String name : suite.names("lasso-(wide|tall)")) {
      for (boolean byRows : new boolean[] {false, true}) {
        paths.lasso(Workload.read(suite.folder(name), byRows), byRows, suite.peerPath(name));
      }
    }
    for (String name : suite.names("lasso-tall")) {
      paths.maxPenalty(suite.read(name));
    }
  }

  private void lasso(Workload workload, boolean byRows, Suite.PeerPath peer) {
    double[] weights = peer.weights().stream().mapToDouble(weight -> weight).toArray();
    row(
        weights.length + " lassos on " + workload.name() + (byRows ? ", A by rows" : ""),
        "glmnet",
        peer.seconds(),
        peer.optima(),
        options ->
            SolutionPath.of(
                    weight -> Models.lasso(workload.a().map(), workload.b(), weight),
                    weights,
                    options)
                .solve());
  }

  /** ½‖Ax − b‖² + λ max xᵢ for λ from 100 to 0.01. The optima are AT's, each on its own problem. */
  private void maxPenalty(Workload workload) {
    DoubleFunction<Problem> family =
        weight ->
            Tfocs.problem()
                .smooth(Smooth.halfSquaredNorm())
                .affine(workload.a().map().minus(workload.b()))
                .prox(Prox.max(weight))
                .build();
    double[] weights =
        IntStream.range(0, MAX_PENALTY_POINTS)
            .mapToDouble(k -> Math.pow(10, 2 - 4.0 * k / (MAX_PENALTY_POINTS - 1)))
            .toArray();
    List<Double> optima =
        SolutionPath.of(family, weights, Options.defaults().withAlgorithm(Algorithm.AT))
            .solve()
            .stream()
            .map(Result::objective)
            .toList();
    if (workload.a() instanceof Matrix.Dense dense) {
      row(
          weights.length + " max penalties on " + workload.name(),
          "forming AᵀA",
          suite.rule.seconds(() -> BareBlas.gram(dense.array())),
          optima,
          options -> SolutionPath.of(family, weights, options).solve());
    }
  }

  private void row(
      String name,
      String yardstick,
      double its,
      List<Double> optima,
      Function<Options, List<Result>> path) {
    Options options =
        Rule.loosest(name, Options.defaults(), trial -> isAccurate(path.apply(trial), optima));
    double seconds = suite.rule.seconds(() -> path.apply(options).forEach(Result::objective));
    double tight =
        suite.rule.seconds(() -> path.apply(Options.defaults()).forEach(Result::objective));
    table.row(
        name,
        yardstick,
        1e3 * its,
        1e3 * seconds,
        seconds / its,
        tight / its,
        path.apply(options).get(optima.size() - 1).route());
  }

  private static boolean isAccurate(List<Result> results, List<Double> optima) {
    return IntStream.range(0, optima.size())
        .allMatch(
            k ->
                results.get(k).converged()
                    && Math.abs(results.get(k).objective() - optima.get(k))
                        <= Workload.ACCURACY * Math.abs(optima.get(k)));
  }
}
