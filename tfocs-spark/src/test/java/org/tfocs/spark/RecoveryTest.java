package org.tfocs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tfocs.spark.Answers.assertSame;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.ProxFunction;
import org.tfocs.ops.Loss;
import org.tfocs.ops.Prox;
import org.tfocs.spark.ml.SparseRegression;

class RecoveryTest {
  private static final Sample SAMPLE = Sample.of(400, 20, 1).withLabels(Math::signum);

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void losingAnExecutorInMidSolveGivesTheSameAnswer(Algorithm algorithm) {
    Loss loss = algorithm == Algorithm.ADMM ? Loss.squared() : Loss.logistic();
    ProxFunction h = Prox.l1(10);
    List<ProcessHandle> killed = new ArrayList<>();
    Cluster.awaitExecutors(Cluster.shared());
    try (DistributedRows rows =
        DistributedRows.of(SAMPLE.dataset(0.5, 1), "features", "label", "weight")) {
      Options options =
          Options.defaults()
              .withAlgorithm(algorithm)
              .withListener(
                  progress -> {
                    if (progress.iteration() == 2) {
                      killed.add(killHolderOfBlocks());
                    }
                    return true;
                  });
      Result result = Tfocs.minimize(rows.loss(loss), h, SAMPLE.origin(), options);
      assertThat(killed).singleElement().matches(process -> !process.isAlive());
      assertThat(result.iterations()).isGreaterThan(2);
      assertSame(result, SAMPLE.onOneMachine(loss, h));
    }
  }

  /** Kills the executor, a child of this process, that has the first partition cached. */
  private static ProcessHandle killHolderOfBlocks() {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(Cluster.shared().sparkContext());
    long pid =
        context
            .getPersistentRDDs()
            .get(Storage.cached("tfocs blocks").get(0))
            .map(block -> ProcessHandle.current().pid())
            .first();
    ProcessHandle executor =
        ProcessHandle.current().descendants().filter(p -> p.pid() == pid).findAny().orElseThrow();
    executor.destroyForcibly();
    return executor.onExit().join();
  }

  @Test
  void blocksAndBroadcastsAreReleased() {
    try (DistributedRows rows = SAMPLE.rows()) {
      Options admm = Options.defaults().withAlgorithm(Algorithm.ADMM).withMaxIterations(2);
      Tfocs.minimize(rows.loss(Loss.squared()), Prox.l1(10), SAMPLE.origin(), admm);
      assertThat(Storage.blocks()).isNotEmpty();
    }
    new SparseRegression().setRegParam(0.1).fit(SAMPLE.dataset());
    assertThat(Storage.drained(Storage::broadcasts)).isEmpty();
    assertThat(Storage.drained(Storage::blocks)).isEmpty();
  }
}
