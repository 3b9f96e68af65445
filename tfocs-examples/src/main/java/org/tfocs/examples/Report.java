package org.tfocs.examples;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.tfocs.Result;
import org.tfocs.examples.internal.plot.Figure;
import org.tfocs.examples.internal.plot.Panel;

/** Where an example puts its text, its picture and its checks. */
final class Report {
  private final PrintWriter out;
  private final Path picture;
  private boolean passed = true;

  Report(PrintWriter out, Path picture) {
    this.out = out;
    this.picture = picture;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void print(String format, Object... values) {
    out.println(String.format(Locale.ROOT, format, values));
    out.flush();
  }

  void plot(Panel... panels) {
    Figure.write(picture, List.of(panels));
    print("wrote %s", picture);
  }

  void check(String claim, boolean holds) {
    passed &= holds;
    print("%-6s  %s", holds ? "ok" : "FAILED", claim);
  }

  /** Checks that a measure is within its bound, which NaN is not. */
  void checkAtMost(String measure, double value, double bound) {
    check(
        String.format(Locale.ROOT, "%s: %.3g (at most %.3g)", measure, value, bound),
        value <= bound);
  }

  void checkConverged(Result result) {
    check(result.toString(), result.converged());
  }

  boolean passed() {
    return passed;
  }
}
