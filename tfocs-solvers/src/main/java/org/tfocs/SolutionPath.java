package org.tfocs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Threads;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.driver.PathCache;
import org.tfocs.internal.problem.CallCounter;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.Statement;

/**
 * The solutions of a one-parameter family of problems, each started from the one before.
 *
 * <pre>{@code
 * List<Result> path = SolutionPath.of(lambda -> Models.lasso(a, b, lambda), lambdas).solve();
 * }</pre>
 *
 * <p>Neighbours with the same map inside the smooth function share its check, its working set, its
 * Gram matrix and their factors. Maps are the same if they are one object, or are made from one
 * object or one borrowed matrix by equal offsets. That matrix must not change during a pass. Linear
 * programs that differ only in their bounds and offsets, such as Dantzig selectors, share the
 * simplex basis.
 *
 * <p>Under {@link Algorithm#AUTO}, a long path with a quadratic loss of a tall, well-conditioned
 * dense matrix is solved through the Cholesky factor of AᵀA, and each answer is then certified on A
 * itself. Its results have the route {@link Route#GRAM}. {@link #solve} and {@link #forEach}
 * certify several at a time, which takes far fewer passes over A than an iterator does.
 *
 * <p>A path is immutable. Each iterator makes a pass of its own and solves a problem only when
 * asked for its result, so a loop may stop early.
 *
 * <p>A listener that returns false, or an interrupt, ends the pass with the problem then in hand,
 * whose result is {@link Status#STOPPED} unless it converged in that very iteration. Such a pass
 * has fewer results than parameters. Every other ending, a time limit included, is one problem's
 * alone.
 */
public final class SolutionPath implements Iterable<Result> {
  /** Endings whose point is no guide to a neighbour's solution. */
  private static final Set<Status> NO_START =
      Set.of(Status.INFEASIBLE, Status.UNBOUNDED, Status.NUMERICAL_FAILURE);

  /** The most answers that are certified together, and the most entries in their images. */
  private static final int BATCH = 50;

  private static final int BATCH_ENTRIES = 1 << 22;

  /** A solve with this many gradients took first-order steps. */
  private static final int MANY_GRADIENTS = 20;

  private final DoubleFunction<Problem> family;
  private final double[] parameters;
  private final Options options;

  private SolutionPath(DoubleFunction<Problem> family, double[] parameters, Options options) {
    this.family = Require.present("family", family);
    this.parameters = Require.present("parameters", parameters).clone();
    this.options = Require.present("options", options);
    Require.finite("parameters", this.parameters, new long[] {parameters.length});
  }

  /**
   * Returns the path through these parameters, in this order, with the default options. It is
   * quickest from the simplest solution on: from the largest penalty down.
   *
   * @throws IllegalArgumentException if a parameter is not finite
   */
  public static SolutionPath of(DoubleFunction<Problem> family, double[] parameters) {
    return of(family, parameters, Options.defaults());
  }

  /**
   * Returns the path with these options. Their limits apply to each problem, and their warm start
   * to the first.
   *
   * @throws IllegalArgumentException if a parameter is not finite
   */
  public static SolutionPath of(
      DoubleFunction<Problem> family, double[] parameters, Options options) {
    return new SolutionPath(family, parameters, options);
  }

  /**
   * Solves every problem, unless the pass is stopped. Each result has its own status.
   *
   * @throws IllegalArgumentException as {@link Problem#solve(Options)} does
   */
  public List<Result> solve() {
    List<Result> results = new ArrayList<>();
    forEach(results::add);
    return List.copyOf(results);
  }

  /**
   * Hands over every result in order, unless the pass is stopped. Without a listener, whose
   * decisions may rest on the results so far, a few problems may be solved ahead.
   */
  @Override
  public void forEach(Consumer<? super Result> action) {
    Require.present("action", action);
    Pass pass = new Pass(options.listener().isEmpty());
    while (pass.hasNext()) {
      action.accept(pass.next());
      if (!pass.stopped && Thread.currentThread().isInterrupted()) {
        return;
      }
    }
  }

  /** Begins a pass, whose {@code next} throws what {@link Problem#solve(Options)} does. */
  @Override
  public Iterator<Result> iterator() {
    return new Pass(false);
  }

  private record Solved(double parameter, Result result) {}

  /**
   * An answer on the Gram matrix's factor, which is yet to be certified on the problem as written.
   */
  private record Draft(Run run, PathCache.Cached problem, Result result) {}

  private final class Pass implements Iterator<Result> {
    private final PathCache shared = new PathCache(options);
    private @Nullable Solved previous;
    private @Nullable Solved earlier;
    private final Options watched =
        options
            .listener()
            .map(listener -> options.withListener(watching(listener)))
            .orElse(options);
    private final Deque<Result> finished = new ArrayDeque<>();
    private final List<Draft> drafts = new ArrayList<>();
    private final boolean solvesAhead;
    private int index;
    private boolean stopped;

    Pass(boolean solvesAhead) {
      this.solvesAhead = solvesAhead;
    }

    private Listener watching(Listener listener) {
      return progress -> {
        stopped |= !listener.onIteration(progress);
        return !stopped;
      };
    }

    @Override
    public boolean hasNext() {
      return !finished.isEmpty() || hasUnsolved();
    }

    private boolean hasUnsolved() {
      return index < parameters.length && !stopped;
    }

    @Override
    public Result next() {
      if (!hasNext()) {
        throw new NoSuchElementException(
            stopped ? "the pass was stopped" : "the path has " + parameters.length + " points");
      }
      return Threads.limitedTo(
          options.threads(),
          () -> {
            while (finished.isEmpty()) {
              solveNext();
            }
            return finished.remove();
          });
    }

    private void solveNext() {
      int remaining = parameters.length - index;
      double parameter = parameters[index++];
      Problem problem = Require.present("the problem at " + parameter, family.apply(parameter));
      PathCache.Cached written = shared.next(problem.statement(), remaining);
      Optional<PathCache.Cached> compressed = shared.compressed(problem.statement());
      PathCache.Cached solved = compressed.orElse(written);
      Run run =
          problem.run(
              startFor(solved.cache().restate(solved.statement()), parameter)
                  .map(watched::withWarmStart)
                  .orElse(watched));
      Result result = run.solve(solved.statement(), solved.cache());
      stopped |= Thread.currentThread().isInterrupted();
      if (!NO_START.contains(result.status())) {
        earlier = previous;
        previous = new Solved(parameter, result);
      }
      if (compressed.isEmpty()) {
        certifyDrafts();
        finished.add(result);
        return;
      }
      drafts.add(new Draft(run, written, result.via(Route.GRAM)));
      long entries = (long) drafts.size() * Shapes.size(written.statement().affine().outputShape());
      if (!solvesAhead || !hasUnsolved() || drafts.size() == BATCH || entries >= BATCH_ENTRIES) {
        certifyDrafts();
      }
    }

    private void certifyDrafts() {
      if (drafts.isEmpty()) {
        return;
      }
      PathCache.Cached first = drafts.get(0).problem;
      first
          .cache()
          .prefetch(
              first.statement(),
              drafts.stream().map(draft -> draft.result.point().x()).toArray(double[][]::new));
      for (Draft draft : drafts) {
        finished.add(
            draft.result.converged()
                ? draft.run.confirm(draft.problem.statement(), draft.problem.cache(), draft.result)
                : draft.result);
      }
      drafts.clear();
    }

    /**
     * Returns the last result or, if it is lower, the point on the line through the last two. That
     * is the solution itself wherever the path is straight. Newton steps on a working set gain
     * nothing by it.
     */
    private Optional<Result> startFor(Statement statement, double parameter) {
      long[] shape = statement.affine().inputShape();
      if (previous == null || !Shapes.fit(previous.result.shape(), shape)) {
        return Optional.empty();
      }
      Result last = previous.result;
      if (earlier == null
          || !Shapes.fit(earlier.result.shape(), shape)
          || (last.route() == Route.WORKING_SET && last.counts().smooth() < MANY_GRADIENTS)
          || !statement.terms().isEmpty()) {
        return Optional.of(last);
      }
      double reach = (parameter - previous.parameter) / (previous.parameter - earlier.parameter);
      Composite problem = statement.bind(new CallCounter());
      Candidate guess = new Candidate(problem);
      // In this form an entry that has not moved, such as one at a bound, keeps all its digits.
      Vectors.addScaled(last.point().x(), -1, earlier.result.point().x(), guess.x());
      Vectors.addScaled(last.point().x(), reach, guess.x(), guess.x());
      double[] x = last.point().x();
      if (Arrays.stream(x).anyMatch(entry -> entry == 0)) {
        // The penalty has a kink at 0, where an entry that reaches it commonly stays.
        Arrays.setAll(guess.x(), j -> guess.x()[j] * x[j] <= 0 ? 0 : guess.x()[j]);
      }
      if (!guess.isFinite()) {
        return Optional.of(last);
      }
      problem.h().prox(guess.x(), Composite.TINY_STEP, guess.x());
      return Optional.of(
          problem.objective(guess.x()) < problem.objective(last.point().x())
              ? last.movedTo(guess)
              : last);
    }
  }
}
