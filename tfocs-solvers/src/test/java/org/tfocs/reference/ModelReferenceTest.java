package org.tfocs.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.tfocs.Problem;
import org.tfocs.Result;

/** Each model, with default options, against the optimum found by the software its row names. */
class ModelReferenceTest {
  @TestFactory
  Stream<DynamicTest> agreesWithOtherSoftware() {
    return Calls.rows("models.json").stream()
        .map(row -> dynamicTest(row.get("problem").get("call").asText(), () -> check(row)));
  }

  private static void check(JsonNode row) {
    double optimum = row.get("objective").asDouble();

    Result result = ((Problem) Calls.evaluate(row.get("problem"))).solve();

    String run = row.get("problem").get("call") + ": " + result;
    assertThat(result.converged()).as(run).isTrue();
    assertThat(result.objective()).as(run).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
    assertThat(result.violation()).as(run).isLessThan(1e-6);
  }
}
