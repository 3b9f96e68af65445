package org.tfocs.internal.driver;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tfocs.Options;
import org.tfocs.Route;
import org.tfocs.Status;
import org.tfocs.StoppingRule;
import org.tfocs.api.internal.Checkpoint;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.divergence.DivergenceDetector;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Method;
import org.tfocs.internal.optimality.Certificate;
import org.tfocs.internal.optimality.OperatorConsistency;
import org.tfocs.internal.optimality.Residuals;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Limits;
import org.tfocs.internal.problem.Task;

/** The one loop: it steps a method until the certificate holds or something else ends the run. */
public final class Driver {
  /** Sees each iteration. */
  @FunctionalInterface
  public interface Observer {
    /** Returns whether to go on; {@code reader} gives what to show of the method. */
    boolean observe(
        int iteration,
        Method method,
        Function<Method, IterationStatistics> reader,
        double residual);
  }

  private record Ending(Status status, String message) {}

  private static final Ending CERTIFIED = new Ending(Status.CONVERGED, "");
  private static final String UNDECIDED =
      "The objective improves without end along a ray, but no feasible point was found.";

  /** The iterations without progress after which the operators are tested for a cause. */
  private static final int SUSPICIOUS = 200;

  private final Task task;
  private final Options options;
  private final Routes routes;
  private final Limits limits;
  private final Observer observer;
  private final Certificate certificate;
  private final CheckSchedule schedule;

  private final Candidate candidate;
  private final double[] previous;

  private Residuals residuals = Residuals.UNKNOWN;
  private int iteration;

  /** The error when it last halved, and that iteration. */
  private double progressError = Double.POSITIVE_INFINITY;

  private int progressAt;
  private boolean operatorsAreTested;

  /** The objective at the last saddle that the run left. */
  private double saddleObjective = Double.POSITIVE_INFINITY;

  /** Made at the first refusal, which a shortcut seldom meets. */
  private @Nullable DivergenceDetector detector;

  /** Creates the loop for a task. */
  public Driver(Task task, Routes routes, Limits limits, Observer observer) {
    this.routes = routes;
    this.task = task;
    this.options = task.options();
    this.limits = limits;
    this.observer = observer;
    this.certificate = routes.certificate(task);
    task.incumbent().measureBy(point -> certificate.check(point, true).error());
    this.schedule = new CheckSchedule(options.tolerance());

    this.candidate = new Candidate(task.problem());
    candidate.setWhereSizesAgree(task.start());
    this.previous =
        options.stoppingRule() == StoppingRule.SMALL_STEP ? candidate.x().clone() : new double[0];
  }

  /**
   * Certifies the task's start, at which a solve of an equivalent problem converged. If it is
   * refused, the method goes on from there.
   */
  public Outcome confirm(Outcome draft, Function<Task, Method> start) {
    iteration = draft.iterations();
    residuals = certificate.check(candidate, false);
    if (holds()) {
      return draft.at(candidate, residuals).ending(Status.CONVERGED, certified(), iteration);
    }
    return iteration < options.maxIterations()
        ? run(start)
        : draft
            .at(candidate, residuals)
            .ending(Status.ITERATION_LIMIT, "The iterations ran out.", iteration);
  }

  /** Starts the method and runs it to its end. */
  public Outcome run(Function<Task, Method> start) {
    Outcome outcome = Checkpoint.guardedBy(limits::enforce, () -> loop(start));
    boolean mayBeInfeasible =
        outcome.status() == Status.UNBOUNDED && outcome.residuals().violation() != 0;
    return mayBeInfeasible ? afterSearch(outcome) : outcome;
  }

  /** A ray of descent makes a problem unbounded only if it has a feasible point to start from. */
  private Outcome afterSearch(Outcome ray) {
    int spent = iteration;
    Function<Method, IterationStatistics> reader =
        method -> method.statistics().withObjective(task.problem().objective(method.iterate()));
    Observer onwards =
        (k, method, ownReader, residual) -> observer.observe(spent + k, method, reader, residual);
    if (spent >= options.maxIterations()) {
      return ray.ending(Status.ITERATION_LIMIT, "The iterations ran out. " + UNDECIDED, spent);
    }
    Outcome search =
        new Driver(
                FeasibilityProblem.of(task, options.maxIterations() - spent),
                routes,
                limits,
                onwards)
            .run(routes::choose);
    int total = spent + search.iterations();
    Residuals found = certificate.describe(search.point());
    Outcome there = ray.at(search.point(), found);
    if (search.status() == Status.INFEASIBLE) {
      return there.ending(Status.INFEASIBLE, DivergenceDetector.SEPARATED, total);
    }
    if (search.status() != Status.CONVERGED) {
      return there.ending(search.status(), search.message() + " " + UNDECIDED, total);
    }
    return Double.isFinite(found.objective())
        ? there.ending(Status.UNBOUNDED, DivergenceDetector.FALLS, total)
        : there.ending(Status.STALLED, UNDECIDED, total);
  }

  private Outcome loop(Function<Task, Method> start) {
    Method method = null;
    try {
      Ending ending;
      try {
        OperatorConsistency.verify(task.problem());
        method = start.apply(task);
        do {
          ending = iterateOrHandOver(method);
          if (ending == null
              && certificate.escape().isPresent()
              && residuals.objective() < saddleObjective) {
            Method finished = method;
            method = start.apply(task.from(offSaddle()));
            finished.close();
          }
        } while (ending == null);
      } catch (Breakdown breakdown) {
        ending = new Ending(breakdown.status(), breakdown.reason());
      }
      return conclude(method, ending);
    } finally {
      if (method != null) {
        method.close();
      }
    }
  }

  private Candidate offSaddle() {
    saddleObjective = residuals.objective();
    Candidate lower = new Candidate(task.problem());
    lower.setWhereSizesAgree(candidate);
    Vectors.copy(certificate.escape().orElseThrow(), lower.x());
    return lower;
  }

  private @Nullable Ending iterateOrHandOver(Method method) {
    try {
      return iterate(method);
    } catch (Breakdown breakdown) {
      if (breakdown.status() != Status.STALLED) {
        throw breakdown;
      }
      Ending cause = faultyOperator();
      if (cause != null) {
        return cause;
      }
      if (iteration < options.maxIterations() && method.abandon(breakdown.reason())) {
        detector = null;
        return null;
      }
      throw breakdown;
    }
  }

  /** Tests the operators, once, when a run gets no further. */
  private @Nullable Ending faultyOperator() {
    if (operatorsAreTested || !routes.mayProbe() || !Double.isFinite(residuals.residual())) {
      return null;
    }
    operatorsAreTested = true;
    certificate.verifyFunctions();
    return certificate
        .singlePrecision()
        .map(
            name ->
                new Ending(
                    Status.STALLED,
                    name
                        + " computes in single precision, which leaves about 7 digits. Give its arrays the type DOUBLE, or ask for a tolerance of 1e-4."))
        .orElse(null);
  }

  private @Nullable Ending iterate(Method method) {
    method.step();
    iteration++;
    double movement = method.movement();
    boolean checked = schedule.isDue(iteration, movement, method.route());
    if (checked) {
      long before = products();
      check(method, movement == 0);
      schedule.record(iteration, movement, residuals.error(), products() - before);
    }
    boolean goOn =
        observer.observe(iteration, method, Method::statistics, schedule.predictedError(movement));
    if (checked && holds() && previous.length == 0) {
      return CERTIFIED;
    }
    if (!goOn) {
      return new Ending(Status.STOPPED, "The listener stopped the run.");
    }
    method.ray().ifPresent(ray -> detector().examine(iteration, ray, method.iterate()));
    if (checked && !holds()) {

      if (progressAt == 0 && routes.mayProbe()) {
        certificate.verifyFunctions();
      }
      if (certificate.passedButForRounding()) {
        return new Ending(Status.STALLED, "The run went as far as rounding allows.");
      }
      if (progressAt == 0 || residuals.error() < progressError / 2) {
        progressError = residuals.error();
        progressAt = iteration;
      }
      Ending cause =
          iteration - progressAt >= SUSPICIOUS && progressError < 1e-3 ? faultyOperator() : null;
      if (cause != null) {
        return cause;
      }
      detector().inspect(iteration, candidate, residuals);
      method.refused(residuals.error() / options.tolerance());
    }
    return limit(method);
  }

  private long products() {
    return task.counter().forward() + task.counter().adjoint();
  }

  private DivergenceDetector detector() {
    detector = detector == null ? new DivergenceDetector(task) : detector;
    return detector;
  }

  private @Nullable Ending limit(Method method) {
    if (previous.length > 0 && stepIsSmall(method)) {
      return new Ending(Status.STOPPED, "The step fell under the tolerance.");
    }
    limits.enforce();
    return iteration >= options.maxIterations()
        ? new Ending(Status.ITERATION_LIMIT, "The iterations ran out.")
        : null;
  }

  /** TFOCS's rule. As there, an x that has not left its start does not count: its dual may have. */
  private boolean stepIsSmall(Method method) {
    double[] x = task.scaling().toWritten(method.iterate());
    double step = iteration == 1 ? Double.POSITIVE_INFINITY : Vectors.distance(x, previous);
    Vectors.copy(x, previous);
    boolean waiting = step == 0 && candidate.terms() > 0 && !holds();
    return !waiting && step <= options.tolerance() * Math.max(1, Vectors.norm(x));
  }

  private void check(Method method, boolean thoroughly) {
    method.propose(candidate);
    if (!candidate.isFinite()) {
      throw new Breakdown(Status.NUMERICAL_FAILURE, "A prox returned NaN, or a point overflowed.");
    }
    residuals = certificate.check(candidate, thoroughly);
    if (holds()) {
      if (routes.mayProbe()) {
        certificate.verifyFunctions();
      }
    } else {
      task.incumbent()
          .offer(candidate, residuals.objective(), residuals.error(), residuals.gradientNorm());
    }
  }

  private boolean holds() {
    return residuals.error() <= options.tolerance();
  }

  private Outcome conclude(@Nullable Method method, Ending ending) {
    Status status = ending.status();
    String message = ending.message();
    if (status != Status.CONVERGED) {
      try {
        salvage(method, status != Status.INFEASIBLE && status != Status.UNBOUNDED);
      } catch (Breakdown breakdown) {
        // A limit that cuts the last check short leaves the ending as it was.
        if (breakdown.status() == Status.NUMERICAL_FAILURE && status != Status.NUMERICAL_FAILURE) {
          message = breakdown.reason();
          status = Status.NUMERICAL_FAILURE;
        }
      }
    }
    boolean earned = status != Status.STOPPED || previous.length > 0;
    if (holds() && earned && status != Status.NUMERICAL_FAILURE) {
      status = Status.CONVERGED;
      message = certified();
    } else if (Double.isFinite(residuals.error()) && !holds()) {
      message += certificate.obstacle().map(sentence -> " " + sentence).orElse("");
      message += " Not certified: " + evidence() + ".";
    }
    return new Outcome(
        status,
        message,
        candidate,
        residuals,
        iteration,
        method == null ? Route.DIRECT : method.route(),
        method == null ? options.algorithm() : method.algorithm(),
        method == null ? List.of() : method.handOvers());
  }

  /**
   * Certifies the last proposal, or a better point if one was seen. If neither is of use, it
   * reports the last finite iterate.
   */
  private void salvage(@Nullable Method method, boolean seeksBest) {
    residuals = Residuals.UNKNOWN;
    try {
      if (method != null && iteration > 0) {

        try {
          check(method, true);
        } finally {
          if (seeksBest && !holds()) {
            recall();
          }
        }
      }
    } finally {
      if (residuals.residual() == Double.POSITIVE_INFINITY) {
        candidate.setWhereSizesAgree(task.start());
        if (method != null && Vectors.isFinite(method.iterate())) {
          Vectors.copy(method.iterate(), candidate.x());
        }
        residuals = certificate.describe(candidate);
      }
    }
  }

  private void recall() {
    Candidate best = task.incumbent().best();
    if (!Arrays.equals(best.x(), candidate.x())) {
      candidate.setWhereSizesAgree(best);
      residuals = Residuals.UNKNOWN;
      residuals = certificate.check(candidate, true);
    }
  }

  private String certified() {
    String subject =
        certificate.isLocal()
            ? "Certified as a stationary point: "
            : task.smoothing() > 0 ? "Certified for the smoothed problem: " : "Certified: ";
    return subject + evidence() + ".";
  }

  private String evidence() {
    String objective =
        Double.isNaN(residuals.gap())
            ? "estimated relative error of the objective"
            : "relative duality gap";
    String error =
        Double.isNaN(residuals.gap()) && residuals.objectiveError() == 0
            ? ""
            : String.format(Locale.ROOT, ", %s %.1e", objective, residuals.objectiveError());
    return String.format(
        Locale.ROOT,
        "relative optimality residual %.1e%s, tolerance %.1e",
        residuals.residual(),
        error,
        options.tolerance());
  }
}
