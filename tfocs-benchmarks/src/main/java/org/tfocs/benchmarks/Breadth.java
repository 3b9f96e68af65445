package org.tfocs.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.tfocs.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The problems of scripts/breadth.py, each against its specialised solver. */
@Command(
    name = "bin/benchmark breadth",
    description = "Times twenty problems beyond the lasso beside their specialised solvers.")
public final class Breadth implements Callable<Integer> {
  private static final Options DEFAULTS = Options.defaults().withTimeLimit(Duration.ofSeconds(20));

  @Parameters(
      paramLabel = "DATA",
      description = "The folder with camera.png and breast_cancer.csv.")
  private Path data = Path.of("");

  @Mixin private final Timing timing = new Timing();

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description = "Problems to run (all).")
  private List<String> only = new ArrayList<>();

  /** The contents of peers.json. */
  record Peers(double weight, double optimum, double accuracy, Map<String, Double> seconds) {}

  private Breadth() {}

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    System.exit(Main.execute(new Breadth(), arguments));
  }

  @Override
  public Integer call() throws IOException {
    if (!BreadthProblem.NAMES.containsAll(only)) {
      throw new IOException("the problems are " + BreadthProblem.NAMES);
    }
    Path work = Main.scripts().resolveSibling("target").resolve("breadth-" + timing.seed);
    Table table =
        new Table(
            "Beyond the lasso",
            "problem",
            "peer",
            "its ms",
            "our ms",
            "ratio",
            "route",
            "with default options");
    List<Double> ratios = new ArrayList<>();
    for (String name : only.isEmpty() ? BreadthProblem.NAMES : only) {
      Path json = work.resolve(name).resolve("peers.json");
      if (!(timing.reuse && Files.exists(json))) {
        Suite.run(
            Stream.of(Main.scripts().resolve("breadth.py"), data, work, timing.seed, name)
                .map(String::valueOf)
                .toList());
      }
      Peers peers = new ObjectMapper().readValue(json.toFile(), Peers.class);
      Map.Entry<String, Double> peer =
          Collections.min(peers.seconds().entrySet(), Map.Entry.comparingByValue());
      BreadthProblem problem = BreadthProblem.read(work.resolve(name), peers.weight());
      Options options =
          Rule.loosest(name, DEFAULTS, trial -> isAccurate(problem.solve(trial), peers));
      double seconds = timing.rule().seconds(() -> problem.solve(options));
      long start = System.nanoTime();
      BreadthProblem.Answer tight = problem.solve(DEFAULTS);
      String ending =
          String.format(
              Locale.ROOT,
              "%s in %.2f s",
              tight.last().status(),
              (System.nanoTime() - start) / 1e9);
      table.row(
          name,
          peer.getKey(),
          1e3 * peer.getValue(),
          1e3 * seconds,
          seconds / peer.getValue(),
          problem.solve(options).last().route(),
          ending);
      if (!BreadthProblem.APART.contains(name)) {
        ratios.add(seconds / peer.getValue());
      }
    }
    if (!ratios.isEmpty()) {
      table.row(
          "geometric mean, without black-box and the last three paths",
          "",
          "",
          "",
          Table.geometricMean(ratios),
          "",
          "");
    }
    return 0;
  }

  private static boolean isAccurate(BreadthProblem.Answer answer, Peers peers) {
    return answer.last().converged()
        && answer.violation() <= peers.accuracy()
        && answer.objective() <= peers.optimum() + peers.accuracy() * Math.abs(peers.optimum());
  }
}
