package org.tfocs;

import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Threads;
import org.tfocs.internal.Statement;
import org.tfocs.internal.workingset.SharedMap;

/**
 * The solutions of a one-parameter family of problems, each started from the one before.
 *
 * <pre>{@code
 * List<Result> path = SolutionPath.of(lambda -> Models.lasso(a, b, lambda), lambdas).solve();
 * }</pre>
 *
 * <p>Neighbours with the same map inside the smooth function share its check, its working set, its
 * Gram matrix and their factors. Maps are the same if they are one object, or are made from one
 * object or one borrowed matrix by equal offsets. That matrix must not change during a pass.
 *
 * <p>Under {@link Algorithm#AUTO}, a long path with a quadratic loss of a tall, well-conditioned
 * dense matrix is solved and certified through the Cholesky factor of AᵀA, which gives the same
 * values and gradients up to rounding. Its results have the route {@link Route#GRAM}.
 *
 * <p>A path is immutable. Each iterator makes a pass of its own and solves a problem only when
 * asked for its result, so a loop may stop early.
 */
public final class SolutionPath implements Iterable<Result> {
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
   * Solves every problem. Each result has its own status.
   *
   * @throws IllegalArgumentException as {@link Problem#solve(Options)} does
   */
  public List<Result> solve() {
    return StreamSupport.stream(spliterator(), false).toList();
  }

  /** Begins a pass, whose {@code next} throws what {@link Problem#solve(Options)} does. */
  @Override
  public Iterator<Result> iterator() {
    return new Pass();
  }

  private final class Pass implements Iterator<Result> {
    private final SharedMap shared = new SharedMap(options);
    private @Nullable Result previous;
    private int index;

    @Override
    public boolean hasNext() {
      return index < parameters.length;
    }

    @Override
    public Result next() {
      if (!hasNext()) {
        throw new NoSuchElementException("the path has " + parameters.length + " points");
      }
      int remaining = parameters.length - index;
      double parameter = parameters[index++];
      Problem problem = Require.present("the problem at " + parameter, family.apply(parameter));
      Statement statement =
          Threads.limitedTo(
              options.threads(), () -> shared.restate(problem.statement(), remaining));
      boolean warm =
          previous != null && Shapes.fit(previous.shape(), statement.affine().inputShape());
      Result result =
          problem
              .restated(statement)
              .solve(warm ? options.withWarmStart(Objects.requireNonNull(previous)) : options);
      previous =
          switch (result.status()) {
            case INFEASIBLE, UNBOUNDED, NUMERICAL_FAILURE -> previous;
            default -> result;
          };
      return shared.isCompressed() ? result.via(Route.GRAM) : result;
    }
  }
}
