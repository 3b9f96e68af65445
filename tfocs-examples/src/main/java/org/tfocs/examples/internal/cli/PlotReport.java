package org.tfocs.examples.internal.cli;

import java.util.List;
import org.tfocs.examples.internal.plot.Charts;
import org.tfocs.examples.internal.plot.Panel;

/** The charts that suit an answer. */
final class PlotReport {
  private PlotReport() {}

  static List<Panel> panels(List<String> names, Answer answer, double tolerance) {
    if (answer.validation() != null) {
      return List.of(
          Charts.crossValidation(answer.validation()), Charts.path(names, answer.path()));
    }
    if (answer.isPath()) {
      return List.of(Charts.path(names, answer.path()));
    }
    return List.of(
        Charts.coefficients(names, answer.fit()),
        Charts.convergence(answer.fit().result(), tolerance));
  }
}
