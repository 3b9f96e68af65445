package org.tfocs.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.tfocs.Algorithm;
import org.tfocs.Counts;
import org.tfocs.Options;
import org.tfocs.Progress;

/** Auslender and Teboulle's method on the whole problem: its products, and what it adds to them. */
final class AtTable {
  private static final Options AT =
      Options.defaults().withAlgorithm(Algorithm.AT).withMaxIterations(1_000_000);

  /** The products that TFOCS's AT took in Octave, on the workloads of seed 1. */
  private static final Map<String, String> TFOCS =
      Map.of(
          "lasso-leukemia",
          "3,187",
          "lasso-gasoline",
          "over 46,965",
          "lasso-correlated",
          "697",
          "lasso-wide",
          "326",
          "lasso-tall",
          "239",
          "lasso-large",
          "360",
          "lasso-sparse",
          "250");

  private AtTable() {}

  static void printLassos(Suite suite) throws IOException {
    Table table =
        new Table(
            "AT on the lassos",
            "workload",
            "products to 1e-6",
            "TFOCS, seed 1",
            "ms",
            "time / bare BLAS",
            "bytes per iteration");
    for (String name : suite.names("lasso-.*")) {
      Workload workload = suite.read(name);
      Progress reached = firstAccurate(workload, suite.peers(name).optimum());
      Options whole = AT.withMaxIterations(reached.iteration());
      Options half = AT.withMaxIterations(reached.iteration() / 2);
      double seconds = suite.rule.seconds(() -> workload.solve(whole));
      long bytes =
          Allocation.of(() -> workload.solve(whole)) - Allocation.of(() -> workload.solve(half));
      Counts counts = workload.solve(whole).counts();
      Object overhead =
          workload.a() instanceof Matrix.Dense dense
              ? seconds
                  / suite.rule.seconds(
                      () -> BareBlas.products(dense.array(), counts.forward(), counts.adjoint()))
              : "";
      table.row(
          name,
          reached.counts().products(),
          TFOCS.getOrDefault(name, ""),
          1e3 * seconds,
          overhead,
          bytes / (whole.maxIterations() - half.maxIterations()));
    }
  }

  static void printDantzigs(Suite suite) throws IOException {
    Table table =
        new Table(
            "AT on the Dantzig selector",
            "workload",
            "products with AᵀA to 1e-6",
            "to a certificate as accurate",
            "its ms",
            "time / HiGHS");
    for (String name : suite.names("dantzig-(small|medium)")) {
      Workload workload = suite.read(name);
      Suite.Peers peers = suite.peers(name);
      Options options = workload.loosest(AT, peers.optimum());
      double seconds = suite.rule.seconds(() -> workload.solve(options));
      table.row(
          name,
          firstAccurate(workload, peers.optimum()).counts().products(),
          workload.solve(options).counts().products(),
          1e3 * seconds,
          seconds / peers.fastest().getValue());
    }
  }

  /** Returns the first iteration whose x is accurate. */
  private static Progress firstAccurate(Workload workload, double optimum) {
    List<Progress> found = new ArrayList<>();
    workload.solve(
        AT.withTolerance(1e-10)
            .withListener(
                progress -> {
                  if (progress.objective() <= optimum * (1 + Workload.ACCURACY)
                      && workload.isAccurate(progress.x().orElseThrow(), optimum)) {
                    found.add(progress);
                  }
                  return found.isEmpty();
                }));
    return found.stream()
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException("AT never reaches the optimum of " + workload.name()));
  }
}
