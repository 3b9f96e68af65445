package org.tfocs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.tfocs.spark.Answers.assertSame;
import static org.tfocs.spark.Answers.counted;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.ProxFunction;
import org.tfocs.ops.Loss;
import org.tfocs.ops.Prox;
import org.tfocs.spark.Answers.Counted;

class ConsensusTest {
  private static final Options ADMM = Options.defaults().withAlgorithm(Algorithm.ADMM);

  static Stream<Arguments> problems() {
    return Stream.of(
        arguments(
            "a wide and a tall partition", Sample.of(400, 20, 1), Loss.squared(), Prox.l1(20)),
        arguments("sparse", Sample.of(600, 40, 0.1), Loss.squared(), Prox.l2(3)),
        arguments("several wide blocks", Sample.of(450, 600, 1), Loss.squared(), Prox.l1(60)),
        arguments(
            "logistic",
            Sample.of(300, 8, 1).withLabels(Math::signum),
            Loss.logistic(),
            Prox.l1(8)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("problems")
  void matchesOneMachine(String name, Sample sample, Loss loss, ProxFunction h) {
    try (DistributedRows rows = sample.rows()) {
      Counted run = counted(() -> Tfocs.minimize(rows.loss(loss), h, sample.origin(), ADMM));
      assertSame(run.result(), sample.onOneMachine(loss, h));
      assertThat(run.result().algorithm()).isEqualTo(Algorithm.ADMM);
      assertThat(run.jobs()).isLessThan(run.result().iterations() + 15);
    }
  }

  @Test
  void theFactorsAreCachedOnceAndThenReleased() {
    Sample sample = Sample.of(400, 20, 1);
    Set<Object> factors = new HashSet<>();
    Options watching =
        ADMM.withMaxIterations(8)
            .withListener(
                progress -> {
                  factors.addAll(Storage.cached("tfocs factors"));
                  return true;
                });
    try (DistributedRows rows = sample.rows()) {
      Result result =
          Tfocs.minimize(rows.loss(Loss.squared()), Prox.l1(20), sample.origin(), watching);
      assertThat(result.iterations()).isEqualTo(8);
      assertThat(factors).hasSize(1);
      assertThat(Storage.cached("tfocs factors")).isEmpty();
    }
  }
}
