package org.tfocs.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.tfocs.Options;

/** One solve with the default options in a new JVM. */
final class ColdStart {
  private ColdStart() {}

  static void print(Suite suite) throws IOException {
    Table table =
        new Table("Cold start", "workload", "whole process, ms", "the first solve alone, ms");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    for (String name : suite.names("lasso-(leukemia|wide|large)")) {
      long start = System.nanoTime();
      String solve =
          Suite.run(
              List.of(
                  java,
                  "-cp",
                  System.getProperty("java.class.path"),
                  ColdStart.class.getName(),
                  suite.folder(name).toString()));
      table.row(name, (System.nanoTime() - start) / 1e6, Double.parseDouble(solve));
    }
  }

  /** Solves the workload in a folder, and prints the milliseconds. */
  public static void main(String[] arguments) throws IOException {
    Workload workload = Workload.read(Path.of(arguments[0]), true);
    long start = System.nanoTime();
    workload.solve(Options.defaults());
    System.out.println((System.nanoTime() - start) / 1e6);
  }
}
