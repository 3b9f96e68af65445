package org.tfocs.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tfocs.Fixtures.gaussian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.tfocs.Options;

class ParallelFoldsTest {
  private static final double[] LAMBDAS = {0.3, 0.1, 0.03};
  private final Random random = new Random(3);
  private final double[][] x = gaussian(random, 120, 15);
  private final double[] y =
      Arrays.stream(x).mapToDouble(row -> row[0] + random.nextGaussian() > 0 ? 1 : 0).toArray();

  private Regression on(int threads) {
    return Regression.lasso(x, y)
        .withFamily(Family.BINOMIAL)
        .withOptions(Options.defaults().withThreads(threads));
  }

  @Test
  void theErrorsAndTheListenersFitsAreThoseOfOneThread() {
    Thread caller = Thread.currentThread();
    List<List<Double>> heard = List.of(new ArrayList<>(), new ArrayList<>());
    double[][] errors = new double[2][];
    for (int run = 0; run < 2; run++) {
      List<Double> objectives = heard.get(run);
      errors[run] =
          on(1 + 3 * run)
              .withListener(
                  fit -> {
                    assertThat(Thread.currentThread()).isSameAs(caller);
                    objectives.add(fit.objective());
                  })
              .crossValidate(8, 1, LAMBDAS)
              .errors();
    }
    assertThat(errors[1]).containsExactly(errors[0]);
    assertThat(heard.get(1)).hasSize(9 * LAMBDAS.length).isEqualTo(heard.get(0));
  }

  @Test
  void tasksRunAtOnceAndClosingEndsThem() throws InterruptedException {
    CountDownLatch begun = new CountDownLatch(1);
    AtomicBoolean ended = new AtomicBoolean();
    Supplier<Integer> endless =
        () -> {
          begun.countDown();
          while (!Thread.currentThread().isInterrupted()) {
            Thread.onSpinWait();
          }
          ended.set(true);
          return 0;
        };
    try (OrderedTasks<Integer> tasks =
        new OrderedTasks<>(List.of(endless, () -> 1, () -> Integer.parseInt("two")), 1)) {
      begun.await();
      assertThat(tasks.get(1)).contains(1);
      assertThatThrownBy(() -> tasks.get(2)).isInstanceOf(NumberFormatException.class);
    }
    assertThat(ended).isTrue();
  }
}
