package org.tfocs.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Markdown table that is printed row by row, with numbers to three significant digits. */
final class Table {
  private final String title;
  private final List<String> headings;
  private boolean begun;

  Table(String title, String... headings) {
    this.title = title;
    this.headings = List.of(headings);
  }

  void row(Object... cells) {
    if (!begun) {
      System.out.printf(
          "%n## %s%n%n%s%n|%s%n", title, line(headings.stream()), " --- |".repeat(headings.size()));
      begun = true;
    }
    System.out.println(line(Arrays.stream(cells).map(Table::format)));
  }

  private static String line(Stream<String> cells) {
    return cells.collect(Collectors.joining(" | ", "| ", " |"));
  }

  private static String format(Object cell) {
    if (cell instanceof Double number) {
      return String.format(Locale.ROOT, number >= 999.5 ? "%,.0f" : "%.3g", number);
    }
    return cell instanceof Number whole
        ? String.format(Locale.ROOT, "%,d", whole.longValue())
        : cell.toString();
  }

  /** Returns the geometric mean of some ratios. */
  static double geometricMean(List<Double> ratios) {
    return Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow());
  }
}
