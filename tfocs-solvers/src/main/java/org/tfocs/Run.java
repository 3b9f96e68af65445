package org.tfocs;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.Candidate;
import org.tfocs.internal.Composite;
import org.tfocs.internal.Driver;
import org.tfocs.internal.Limits;
import org.tfocs.internal.Method;
import org.tfocs.internal.Outcome;
import org.tfocs.internal.Reading;
import org.tfocs.internal.Routes;
import org.tfocs.internal.Statement;
import org.tfocs.internal.Tally;
import org.tfocs.internal.Task;
import org.tfocs.internal.scaling.Scaling;
import org.tfocs.internal.workingset.Memory;

/** One solve: binds the operators, drives a route, and reports in the user's units. */
final class Run {
  private final long began = System.nanoTime();
  private final Statement statement;
  private final Options options;
  private final long[] shape;
  private final Tally tally = new Tally();
  private final List<Progress> history = new ArrayList<>();

  Run(Statement statement, Options options, long[] shape) {
    this.statement = statement;
    this.options = options;
    this.shape = shape;
  }

  Result from(double[] x0) {
    boolean automatic = options.algorithm() == Algorithm.AUTO;
    Composite written =
        (automatic
                ? statement.with(statement.smooth(), Memory.bindOnce(statement.affine()))
                : statement)
            .bind(tally);
    Candidate start = start(written, x0);
    Optional<Function<Task, Method>> own = statement.ownRoute(written, options);
    if (own.isEmpty()) {
      Routes.requireFit(written, options);
    }
    Limits limits = new Limits(options, began);
    Scaling scaling = Scaling.of(written, Routes.mayScaleColumns(options), limits);
    Task task = Routes.task(scaling, options, scaling.toScaled(start), tally);

    Driver.Observer observer =
        options.history() || options.listener().isPresent()
            ? (iteration, method, reader, residual) ->
                report(
                    task, iteration, method, tally.uncounted(() -> reader.apply(method)), residual)
            : (iteration, method, reader, residual) -> true;
    Outcome outcome = new Driver(task, limits, observer).run(own.orElse(Routes::choose));

    Candidate point = scaling.toWritten(outcome.point());
    double objective =
        statement.sign() * task.asWritten(outcome.verdict().objective(), outcome.point().x());
    return new Result(
        outcome.reporting(point, objective),
        shape,
        statement.terms().stream().map(term -> term.map().outputShape().clone()).toList(),
        new Counts(tally),
        elapsed(),
        List.copyOf(history));
  }

  private Candidate start(Composite problem, double[] x0) {
    Candidate start = new Candidate(problem);
    Vectors.copy(x0, start.x());
    options
        .warmStart()
        .ifPresent(
            earlier -> {
              Require.fit("the warm start", earlier.shape(), "x", shape);
              start.setWhereSizesAgree(earlier.point());
            });
    return start;
  }

  private boolean report(
      Task task, int iteration, Method method, Reading reading, double residual) {
    double objective = statement.sign() * task.asWritten(reading.objective(), method.iterate());
    Progress progress =
        new Progress(
            iteration,
            reading.withObjective(objective),
            residual,
            new Counts(tally),
            elapsed(),
            options.listener().isPresent() ? task.scaling().toWritten(method.iterate()) : null,
            shape);
    if (options.history()) {
      history.add(progress.withoutPoint());
    }
    return options.listener().map(listener -> listener.onIteration(progress)).orElse(true);
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - began);
  }
}
