package org.tfocs.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.tfocs.Options;

/** AUTO against the fastest peer. */
final class RatioTable {
  private RatioTable() {}

  static void print(Suite suite) throws IOException {
    Table table =
        new Table(
            "AUTO against the fastest peer",
            "workload",
            "fastest peer",
            "its ms",
            "our ms",
            "ratio",
            "ratio, A the other way",
            "ratio at 1e-8",
            "route",
            "memory / matrix");
    List<Double> ratios = new ArrayList<>();
    for (String name : suite.names(".*")) {
      Suite.Peers peers = suite.peers(name);
      double peer = peers.fastest().getValue();
      // A dense matrix is by rows, as ND4J stores it, and a sparse one by columns. The peers get
      // both by columns.
      Workload workload = suite.read(name);
      Options options = workload.loosest(Options.defaults(), peers.optimum());
      double seconds = suite.rule.seconds(() -> workload.solve(options));
      double tight = suite.rule.seconds(() -> workload.solve(Options.defaults()));
      Workload turned = Workload.read(suite.folder(name), !(workload.a() instanceof Matrix.Dense));
      Options turnedOptions = turned.loosest(Options.defaults(), peers.optimum());
      double other = suite.rule.seconds(() -> turned.solve(turnedOptions));
      int interval = workload.kind() == Workload.Kind.DANTZIG ? 15 : 1;
      double memory =
          1 + (double) LiveMemory.peak(interval, workload::solve) / workload.a().bytes();
      table.row(
          name,
          peers.fastest().getKey(),
          1e3 * peer,
          1e3 * seconds,
          seconds / peer,
          other / peer,
          tight / peer,
          workload.solve(options).route(),
          memory);
      if (workload.kind() != Workload.Kind.DANTZIG) {
        ratios.add(seconds / peer);
      }
    }
    if (!ratios.isEmpty()) {
      table.row(
          "geometric mean of lasso and logistic",
          "",
          "",
          "",
          Table.geometricMean(ratios),
          "",
          "",
          "",
          "");
    }
  }
}
