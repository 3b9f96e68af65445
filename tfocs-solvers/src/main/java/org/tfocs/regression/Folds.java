package org.tfocs.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.tfocs.Status;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Threads;
import org.tfocs.ops.internal.linalg.FiniteCheck;

/** Runs a cross-validation. A fold is held out by giving it no weight, so nothing is copied. */
final class Folds {
  private final Settings settings;
  private final Response response;
  private final int[] foldOfRow;
  private final int[] folds;

  /** The folds that are fitted at once. */
  private final int threads;

  private Status status = Status.CONVERGED;
  private boolean stopped;

  Folds(Settings settings, int[] foldOfRow) {
    this.settings = settings;
    this.foldOfRow = Require.present("folds", foldOfRow).clone();
    Require.fit("folds", new long[] {foldOfRow.length}, "y", new long[] {settings.rows});
    folds = settings.weightedRows().map(row -> foldOfRow[row]).distinct().sorted().toArray();
    if (folds.length < 2) {
      throw new IllegalArgumentException("folds must put the rows in two folds or more");
    }
    response = new Response(settings);
    HeldOutError.requireFit(settings, response);
    // The solver's listener is promised the calling thread, and a user's own map may not expect
    // two.
    boolean shared =
        settings.options.listener().isEmpty()
            && settings.options.threads() > 1
            && FiniteCheck.deferredIn(settings.x::kernel).isExplicit();
    threads = shared ? Math.min(settings.options.threads(), folds.length) : 1;
  }

  /**
   * Deals the shuffled rows out in turn, one class after the other, and events after censored
   * times.
   */
  static int[] draw(Settings settings, int count, long seed) {
    List<Integer> rows =
        settings.weightedRows().boxed().collect(Collectors.toCollection(ArrayList::new));
    if (count < 2 || count > rows.size()) {
      throw new IllegalArgumentException(
          "folds must be from 2 to the number of rows, " + rows.size() + ", but is " + count);
    }
    Collections.shuffle(rows, new Random(seed));
    rows.sort(Comparator.comparingInt(new Response(settings)::stratum));
    int[] foldOfRow = new int[settings.rows];
    for (int k = 0; k < rows.size(); k++) {
      foldOfRow[rows.get(k)] = k % count;
    }
    return foldOfRow;
  }

  /**
   * Fits the path to all the rows and to all but each fold. The listener hears of the fits in that
   * order.
   */
  CrossValidation validate(double[] lambdas) {
    List<Fit> path = new ArrayList<>();
    List<double[]> errors = new ArrayList<>();
    DoubleStream.Builder shares = DoubleStream.builder();
    Estimator whole = new Estimator(settings, response);
    List<Supplier<Fold>> tasks =
        Arrays.stream(folds)
            .<Supplier<Fold>>mapToObj(fold -> () -> new Fold(fold, lambdas))
            .toList();
    try (OrderedTasks<Fold> running = new OrderedTasks<>(tasks, threads - 1)) {
      stopped = !whole.path(lambdas, true, path::add);
      path.forEach(fit -> note(fit.status()));
      for (int k = 0; k < folds.length && !stopped; k++) {
        Fold fold = running.get(k).orElse(null);
        stopped = fold == null || !fold.report();
        if (fold != null && !stopped && fold.error.isDefined()) {
          errors.add(fold.measured.build().toArray());
          shares.add(fold.error.share);
        }
      }
    }
    if (errors.isEmpty() && !stopped) {
      throw new IllegalArgumentException(
          "no fold has rows of both classes, which AUC needs; use fewer folds");
    }
    return new CrossValidation(
        List.copyOf(path),
        settings.measure,
        errors,
        shares.build().toArray(),
        stopped ? Status.STOPPED : status);
  }

  private void note(Status ending) {
    status = status == Status.CONVERGED ? ending : status;
  }

  /** The path without one fold, and its errors on that fold. */
  private final class Fold {
    final HeldOutError error;
    final DoubleStream.Builder measured = DoubleStream.builder();
    private final List<Status> endings = new ArrayList<>();

    /** The fits that the listener is yet to hear of, on the calling thread. */
    private final List<Fit> untold = new ArrayList<>();

    private final boolean finished;

    Fold(int fold, double[] lambdas) {
      error = new HeldOutError(settings, response, weights(fold, true), weights(fold, false));
      Settings training = settings.clone();
      training.weigh(weights(fold, false));
      if (threads > 1) {
        training.options =
            settings.options.withThreads(Math.max(1, settings.options.threads() / threads));
        training.listener = settings.listener == null ? null : untold::add;
      }
      finished =
          !error.isDefined()
              || Threads.limitedTo(
                  training.options.threads(),
                  () ->
                      estimator(training, fold)
                          .path(
                              lambdas,
                              false,
                              fit -> {
                                measured.add(error.of(fit));
                                endings.add(fit.status());
                              }));
    }

    /** Tells the listener and the status, and returns whether the fold counts. */
    boolean report() {
      endings.forEach(Folds.this::note);
      for (int k = 0; k < untold.size() && !Thread.currentThread().isInterrupted(); k++) {
        settings.tell(untold.get(k));
      }
      return finished && !Thread.currentThread().isInterrupted();
    }
  }

  private double[] weights(int fold, boolean inside) {
    double[] weights = new double[foldOfRow.length];
    Arrays.setAll(weights, row -> (foldOfRow[row] == fold) == inside ? settings.weights[row] : 0);
    return weights;
  }

  private Estimator estimator(Settings training, int fold) {
    try {
      return new Estimator(training, response);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("with fold " + fold + " held out, " + e.getMessage(), e);
    }
  }
}
