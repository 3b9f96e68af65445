package org.tfocs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tfocs.spark.Answers.assertSame;
import static org.tfocs.spark.Answers.counted;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.models.Models;
import org.tfocs.ops.Loss;
import org.tfocs.spark.Answers.Counted;

class DantzigTest {
  @ParameterizedTest
  @CsvSource({"300, 40, 1, 1", "150, 1500, 0.3, 50"})
  void matchesOneMachine(int count, int columns, double density, int jobs) {
    Sample sample = Sample.of(count, columns, density);
    double delta = 0.1 * sample.threshold(Loss.squared());
    INDArray roots = Nd4j.createFromArray(Arrays.stream(sample.w).map(Math::sqrt).toArray());
    INDArray a = sample.matrix().mulColumnVector(roots);
    INDArray b = Nd4j.createFromArray(sample.y).mul(roots);
    try (DistributedRows rows = sample.rows()) {
      Counted run = counted(() -> rows.dantzig(delta).solve());
      assertSame(run.result(), Models.dantzig(a, b, delta).solve());
      assertThat(run.jobs()).isLessThanOrEqualTo(jobs);
    }
  }
}
