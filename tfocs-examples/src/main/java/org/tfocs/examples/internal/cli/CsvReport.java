package org.tfocs.examples.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tfocs.api.internal.Nd;
import org.tfocs.regression.Fit;

/** The coefficients as a table: a row for each column of the data, or for each λ of a path. */
final class CsvReport {
  private static final String INTERCEPT = "(intercept)";

  private CsvReport() {}

  static Iterable<List<?>> rows(List<String> names, Answer answer) {
    return () ->
        (answer.isPath() ? path(names, answer.path()) : single(names, answer.fit())).iterator();
  }

  private static Stream<List<?>> single(List<String> names, Fit fit) {
    double[] coefficients = Nd.read("coefficients", fit.coefficients());
    return Stream.concat(
        Stream.of(List.of("name", "coefficient"), List.of(INTERCEPT, fit.intercept())),
        IntStream.range(0, names.size()).mapToObj(j -> List.of(names.get(j), coefficients[j])));
  }

  private static Stream<List<?>> path(List<String> names, List<Fit> path) {
    List<String> header = Stream.concat(Stream.of("lambda", INTERCEPT), names.stream()).toList();
    return Stream.concat(Stream.of(header), path.stream().map(CsvReport::row));
  }

  private static List<Double> row(Fit fit) {
    double[] coefficients = Nd.read("coefficients", fit.coefficients());
    return Stream.concat(
            Stream.of(fit.lambda(), fit.intercept()), Arrays.stream(coefficients).boxed())
        .toList();
  }
}
