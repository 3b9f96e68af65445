package org.tfocs.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.tfocs.Algorithm;
import org.tfocs.Options;

/** Every row of regression.json, by AUTO, AT and LLM. */
class ReferenceTest {
  @TestFactory
  List<DynamicTest> agreesWithOtherSoftware() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (JsonNode row : Table.json("regression.json")) {
      for (Algorithm algorithm : List.of(Algorithm.AUTO, Algorithm.AT, Algorithm.LLM)) {
        tests.add(
            DynamicTest.dynamicTest(
                row.get("args").asText() + " by " + algorithm, () -> check(row, algorithm)));
      }
    }
    return tests;
  }

  private static void check(JsonNode row, Algorithm algorithm) {
    Table table = Table.read(row.get("data").asText());
    String[] args = row.get("args").asText().split(" ", -1);
    Regression model = args[0].equals("lasso") ? table.lasso() : table.dantzig();
    if (args.length > 3) {
      model =
          args[3].equals("--alpha")
              ? model.withAlpha(Double.parseDouble(args[4]))
              : model.withFamily(Family.valueOf(args[4].toUpperCase(Locale.ROOT)));
    }
    Fit fit =
        model
            .withOptions(Options.defaults().withAlgorithm(algorithm))
            .fit(Double.parseDouble(args[2]));
    assertThat(fit.converged()).as("%s", fit.result()).isTrue();
    assertThat(fit.objective()).isCloseTo(row.get("objective").asDouble(), withinPercentage(1e-4));
    assertThat(fit.intercept()).isCloseTo(row.get("intercept").asDouble(), withinPercentage(1e-2));
    double[] expected = Table.numbers(row.get("coefficients"));
    double[] actual = Table.coefficients(fit);
    for (int j = 0; j < expected.length; j++) {
      assertThat(actual[j]).isCloseTo(expected[j], withinPercentage(1e-2));
    }
  }
}
