package org.tfocs.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
  @TempDir Path folder;

  /**
   * The largest example takes as long as the rest together; {@code -Dexamples.all=true} adds it.
   */
  static Stream<String> names() {
    return Run.of("example", "--list")
        .out()
        .lines()
        .map(line -> line.substring(0, line.indexOf(' ')))
        .filter(name -> !name.equals("matrix-decomposition") || Boolean.getBoolean("examples.all"));
  }

  @ParameterizedTest
  @MethodSource("names")
  void passesItsOwnChecks(String name) throws IOException {
    Path picture = folder.resolve("picture.png");
    Run run = Run.of("example", name, "--plot", picture);
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(run.out()).contains("\nok ");
    Run.assertPicture(picture);
  }

  @Test
  void failsOnAMeasureThatIsNotANumber() {
    StringWriter text = new StringWriter();
    Report report = new Report(new PrintWriter(text), folder);
    report.checkAtMost("first", Double.NaN, 1);
    report.checkAtMost("second", 0, 1);
    assertThat(report.passed()).isFalse();
    assertThat(text.toString()).startsWith("FAILED  first");
  }
}
