package org.tfocs.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The chosen workloads on disk, and the peers' results on them. */
final class Suite {
  static final List<String> USUAL =
      List.of(
          "lasso-leukemia",
          "lasso-gasoline",
          "lasso-correlated",
          "lasso-wide",
          "lasso-tall",
          "lasso-large",
          "lasso-sparse",
          "lasso-table",
          "logistic-leukemia",
          "logistic-large",
          "dantzig-gasoline",
          "dantzig-small",
          "dantzig-medium");

  final Rule rule;
  private final Path scripts;
  private final Path folder;
  private final List<String> names;
  private final boolean reuse;
  private final Set<Path> written = new HashSet<>();

  /** The contents of peers.json. */
  record Peers(double optimum, Map<String, Double> seconds) {
    Map.Entry<String, Double> fastest() {
      return seconds.entrySet().stream().min(Map.Entry.comparingByValue()).orElseThrow();
    }
  }

  /** The contents of path.json. */
  record PeerPath(List<Double> weights, List<Double> optima, double seconds) {}

  Suite(Path scripts, Path folder, List<String> names, boolean reuse, Rule rule) {
    this.scripts = scripts;
    this.folder = folder;
    this.names = names;
    this.reuse = reuse;
    this.rule = rule;
  }

  void makeWorkloads(Path data, int seed) throws IOException {
    if (!missing().isEmpty()) {
      script(
          "workloads.py",
          Stream.concat(Stream.of(data, folder, seed).map(String::valueOf), missing().stream())
              .toList());
    }
    if (!missing().isEmpty()) {
      throw new IOException(
          "there is no workload named " + missing() + "; the usual ones are " + USUAL);
    }
  }

  private List<String> missing() {
    return names.stream()
        .filter(name -> !Files.exists(folder(name).resolve("problem.json")))
        .toList();
  }

  /** Returns the chosen workloads whose names match a regular expression. */
  List<String> names(String pattern) {
    return names.stream().filter(name -> name.matches(pattern)).toList();
  }

  Path folder(String name) {
    return folder.resolve(name);
  }

  /** Reads a workload as its file stores it: a dense matrix by rows, a sparse one by columns. */
  Workload read(String name) throws IOException {
    return Workload.read(folder(name), Files.exists(folder(name).resolve("A.npy")));
  }

  Peers peers(String name) throws IOException {
    return results(name, "peers.json", List.of(), Peers.class);
  }

  PeerPath peerPath(String name) throws IOException {
    return results(name, "path.json", List.of("--path"), PeerPath.class);
  }

  private <T> T results(String name, String file, List<String> flags, Class<T> type)
      throws IOException {
    Path json = folder(name).resolve(file);
    if (!(reuse && Files.exists(json)) && written.add(json)) {
      script(
          "peers.py", Stream.concat(flags.stream(), Stream.of(folder(name).toString())).toList());
    }
    return new ObjectMapper().readValue(json.toFile(), type);
  }

  private void script(String name, List<String> arguments) throws IOException {
    System.err.print(
        run(
            Stream.concat(Stream.of(scripts.resolve(name).toString()), arguments.stream())
                .toList()));
  }

  /** Runs a program to its end, and returns what it printed. */
  static String run(List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output =
        new String(
            process.getInputStream().readAllBytes(), java.nio.charset.StandardCharsets.UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command.get(0) + " failed");
    }
    return output;
  }
}
