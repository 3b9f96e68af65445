package org.tfocs.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.internal.Nd;

/** Each prox, and the value there, against those computed by the software that its row names. */
class OperatorReferenceTest {
  @TestFactory
  Stream<DynamicTest> agreesWithOtherSoftware() {
    return Calls.rows("operators.json").stream()
        .map(row -> dynamicTest(row.get("function").get("call").asText(), () -> check(row)));
  }

  private static void check(JsonNode row) {
    ProxFunction h = (ProxFunction) Calls.evaluate(row.get("function"));
    INDArray expected = Calls.array(row.get("prox"));

    INDArray x = h.prox(Calls.array(row.get("v")), row.get("step").asDouble());

    assertThat(x.shape()).isEqualTo(expected.shape());
    assertThat(Nd.read("x", x))
        .as("%s", row.get("function"))
        .containsExactly(Nd.read("prox", expected), within(1e-6));
    assertThat(h.value(x))
        .as("%s", row.get("function"))
        .isCloseTo(row.get("value").asDouble(), within(1e-6));
  }
}
