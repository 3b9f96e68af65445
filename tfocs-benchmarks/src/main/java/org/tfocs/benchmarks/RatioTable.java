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
            "ratio, A by rows",
            "ratio at 1e-8",
            "route",
            "memory / matrix");
    List<Double> logs = new ArrayList<>();
    for (String name : suite.names(".*")) {
      Suite.Peers peers = suite.peers(name);
      double peer = peers.fastest().getValue();
      // Each peer gets the layout that it prefers, which is by columns.
      Workload workload = Workload.read(suite.folder(name), false);
      Options options = workload.loosest(Options.defaults(), peers.optimum());
      double seconds = suite.rule.seconds(() -> workload.solve(options));
      double tight = suite.rule.seconds(() -> workload.solve(Options.defaults()));
      Workload turned = Workload.read(suite.folder(name), true);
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
        logs.add(Math.log(seconds / peer));
      }
    }
    logs.stream()
        .mapToDouble(log -> log)
        .average()
        .ifPresent(
            mean ->
                table.row(
                    "geometric mean of lasso and logistic",
                    "",
                    "",
                    "",
                    Math.exp(mean),
                    "",
                    "",
                    "",
                    ""));
  }
}
