package org.tfocs.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of bin/benchmark. */
@Command(
    name = "bin/benchmark",
    description =
        "Makes the workloads, times the peers and this library, and prints Markdown tables."
            + " The peers need python3-sklearn and r-cran-glmnet. 'bin/benchmark jmh' runs the kernels.")
public final class Main implements Callable<Integer> {
  @Parameters(paramLabel = "DATA", description = "The folder with leukemia.csv and gasoline.csv.")
  private Path data = Path.of("");

  @Mixin private final Timing timing = new Timing();

  @Option(
      names = "--work",
      paramLabel = "DIR",
      description =
          "Where workloads are kept (tfocs-benchmarks/target/seed-N). Any there are reused.")
  private @Nullable Path work;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description =
          "Workloads to run. Beside the usual thirteen there are lasso-narrow, and lasso-diabetes and logistic-cancer from diabetes.csv and breast_cancer.csv.")
  private List<String> only = new ArrayList<>();

  @Option(
      names = "--tables",
      split = ",",
      paramLabel = "TABLE",
      description = "Tables to print (all): ${COMPLETION-CANDIDATES}.")
  private List<Report> reports = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Print this.")
  @SuppressWarnings("UnusedVariable") // picocli reads it.
  private boolean help;

  /** The tables. */
  enum Report {
    RATIOS(RatioTable::print),
    CERTIFICATE(CertificateTable::print),
    AT(AtTable::printLassos),
    DANTZIG(AtTable::printDantzigs),
    PATHS(PathTable::print),
    DANTZIG_PATH(DantzigPathTable::print),
    DECOMPOSITION(SplittingTable::printDecomposition),
    PURSUIT(suite -> SplittingTable.printPursuit()),
    SCALING(ScalingTable::print),
    OWN(OwnOperatorTable::print),
    THREADS(ThreadsTable::print),
    COLD(ColdStart::print);

    @SuppressWarnings("ImmutableEnumChecker") // Method references hold nothing.
    private final Printer printer;

    Report(Printer printer) {
      this.printer = printer;
    }
  }

  private interface Printer {
    void print(Suite suite) throws IOException;
  }

  private Main() {}

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    System.exit(execute(new Main(), arguments));
  }

  static Path scripts() {
    return Path.of(System.getProperty("tfocs.scripts", "tfocs-benchmarks/scripts"));
  }

  /** Runs a command, and returns its exit code. */
  static int execute(Callable<Integer> command, String[] arguments) {
    return new CommandLine(command)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (failure, line, parsed) -> {
              line.getErr().println("benchmark: " + failure.getMessage());
              return 1;
            })
        .execute(arguments);
  }

  @Override
  public Integer call() throws IOException {
    Path scripts = scripts();
    Path folder =
        work != null ? work : scripts.resolveSibling("target").resolve("seed-" + timing.seed);
    Suite suite =
        new Suite(
            scripts, folder, only.isEmpty() ? Suite.USUAL : only, timing.reuse, timing.rule());
    suite.makeWorkloads(data, timing.seed);
    for (Report report : reports.isEmpty() ? List.of(Report.values()) : reports) {
      report.printer.print(suite);
    }
    return 0;
  }
}
