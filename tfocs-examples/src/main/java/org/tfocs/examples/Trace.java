package org.tfocs.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.tfocs.Options;
import org.tfocs.Problem;
import org.tfocs.Progress;

/** An error, followed through a solve by a listener. */
final class Trace {
  /** Measuring the error costs more than an iteration. */
  private static final int SAMPLE_EVERY = 5;

  private final List<Double> products = new ArrayList<>();
  private final List<Double> errors = new ArrayList<>();

  /** Solves, but for no more than this many products with the problem's maps. */
  Trace(Problem problem, Options options, long budget, ToDoubleFunction<Progress> error) {
    problem.solve(
        options.withListener(
            progress -> {
              boolean goOn = progress.counts().products() < budget;
              if (progress.iteration() % SAMPLE_EVERY == 1 || !goOn) {
                products.add((double) progress.counts().products());
                errors.add(error.applyAsDouble(progress));
              }
              return goOn;
            }));
  }

  double[] products() {
    return products.stream().mapToDouble(count -> count).toArray();
  }

  double[] errors() {
    return errors.stream().mapToDouble(error -> error).toArray();
  }

  double lastError() {
    return errors.get(errors.size() - 1);
  }

  double lastProducts() {
    return products.get(products.size() - 1);
  }
}
