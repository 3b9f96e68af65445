package org.tfocs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.Tfocs;
import org.tfocs.api.SmoothFunction;
import org.tfocs.ops.Loss;

class BadInputTest {
  private static final Row GOOD = row(Vectors.dense(1, 2), 1.0, 1.0);

  private static Row row(Object... fields) {
    return RowFactory.create(fields);
  }

  private static DistributedRows pack(List<List<Row>> partitions) {
    return DistributedRows.of(Sample.partitioned(partitions), "features", "label", "weight");
  }

  static Stream<Arguments> badRows() {
    return Stream.of(
        arguments(row(null, 1.0, 1.0), "column 'features' is null"),
        arguments(row(Vectors.dense(1, 2), null, 1.0), "column 'label' is null"),
        arguments(
            row(Vectors.sparse(2, new int[] {1}, new double[] {Double.NaN}), 1.0, 0.0),
            "column 'features' must be finite, but has NaN at index 1"),
        arguments(
            row(Vectors.dense(1, 2), Double.NaN, 1.0), "column 'label' must be finite, but is NaN"),
        arguments(
            row(Vectors.dense(1, 2), 1.0, -1.0),
            "column 'weight' must be finite and non-negative, but is -1.0"),
        arguments(
            row(Vectors.dense(1, 2, 3), 1.0, 1.0),
            "column 'features' has length 2 in row 0, but length 3"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badRows")
  void aBadRowIsNamedAndNothingStaysCached(Row bad, String fault) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pack(List.of(List.of(GOOD), List.of(GOOD, GOOD, bad))))
        .withMessage(fault + " in row 2 of partition 1");
    assertThat(Storage.cached("tfocs")).isEmpty();
  }

  @Test
  void partitionsMustAgreeOnTheLength() {
    Row longer = row(Vectors.dense(1, 2, 3), 1.0, 1.0);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pack(List.of(List.of(GOOD), List.of(longer))))
        .withMessageContainingAll("length 2 in partition 0", "length 3 in partition 1");
  }

  @Test
  void thereMustBeRows() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pack(List.of(List.of(), List.of(row(Vectors.dense(1, 2), 1.0, 0.0)))))
        .withMessage("data has no rows whose weight is above 0");
    Dataset<Row> none = Cluster.shared().createDataFrame(List.of(), Sample.SCHEMA);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DistributedRows.of(none, "features", "label"))
        .withMessage("data has no rows");
  }

  @Test
  void columnsMustExistAndHaveTheirTypes() {
    Dataset<Row> data = Sample.partitioned(List.of(List.of(GOOD)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DistributedRows.of(data, "features", "y"))
        .withMessage("there is no column 'y' among [features, label, weight]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DistributedRows.of(data, "weight", "label"))
        .withMessage("column 'weight' must hold Spark ML vectors, but has type double");
  }

  @Test
  void labelsShapesAndClosedRowsAreRefused() {
    Row zero = row(Vectors.dense(1, 2), 0.0, 1.0);
    Row negative = row(Vectors.dense(1, 2), -1.0, 1.0);
    SmoothFunction f;
    // No one partition shows that the two conventions for classes are mixed.
    try (DistributedRows rows = pack(List.of(List.of(GOOD, zero), List.of(GOOD, negative)))) {
      assertThat(rows.count()).isEqualTo(4);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> rows.loss(Loss.logistic()))
          .withMessageContainingAll("[-1.0, 0.0, 1.0]", "labels must be ±1, or 0 and 1");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Tfocs.minimize(rows.loss(Loss.squared()), Nd4j.zeros(3)))
          .withMessage("x has shape [3], but the rows have 2 columns");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> rows.dantzig(-1))
          .withMessageContaining("delta");
      f = rows.loss(Loss.squared());
    }
    assertThatIllegalStateException()
        .isThrownBy(() -> f.value(Nd4j.zeros(2)))
        .withMessage("the distributed rows have been closed");
  }
}
