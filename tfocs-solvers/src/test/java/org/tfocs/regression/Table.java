package org.tfocs.regression;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.Nd;

/** Test data: rows whose last entry is the response. */
final class Table {
  final double[][] rows;
  final int columns;

  Table(double[]... rows) {
    this.rows = rows;
    columns = rows[0].length - 1;
  }

  static Table read(String name) {
    return new Table(
        text(name)
            .lines()
            .skip(1)
            .map(
                line ->
                    Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new));
  }

  static JsonNode json(String name) throws IOException {
    return new ObjectMapper().readTree(text(name));
  }

  private static String text(String name) {
    try (InputStream in = Table.class.getResourceAsStream("/regression/" + name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double[] numbers(JsonNode list) {
    return IntStream.range(0, list.size()).mapToDouble(i -> list.get(i).asDouble()).toArray();
  }

  static INDArray vector(double... entries) {
    return Nd.create(entries, entries.length);
  }

  static double[] coefficients(Fit fit) {
    return Nd.read("coefficients", fit.coefficients());
  }

  INDArray x() {
    double[] entries =
        Arrays.stream(rows).flatMapToDouble(row -> Arrays.stream(row, 0, columns)).toArray();
    return Nd.create(entries, rows.length, columns);
  }

  double[] response() {
    return Arrays.stream(rows).mapToDouble(row -> row[columns]).toArray();
  }

  Regression lasso() {
    return Regression.lasso(x(), vector(response()));
  }

  Regression dantzig() {
    return Regression.dantzig(x(), vector(response()));
  }
}
