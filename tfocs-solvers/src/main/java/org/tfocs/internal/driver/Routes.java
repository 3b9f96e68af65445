package org.tfocs.internal.driver;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.api.HessianBlocks;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.accelerated.Accelerated;
import org.tfocs.internal.dual.AugmentedLagrangian;
import org.tfocs.internal.dual.SmoothedDual;
import org.tfocs.internal.method.Fallback;
import org.tfocs.internal.method.ForwardBackward;
import org.tfocs.internal.method.Method;
import org.tfocs.internal.method.SelfRouting;
import org.tfocs.internal.newton.ProjectedNewton;
import org.tfocs.internal.newton.RowNewton;
import org.tfocs.internal.newton.SemismoothNewton;
import org.tfocs.internal.optimality.Certificate;
import org.tfocs.internal.optimality.NegativeCurvature;
import org.tfocs.internal.problem.CallCounter;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.Equilibration;
import org.tfocs.internal.problem.ProximalRegularization;
import org.tfocs.internal.problem.RandomProbes;
import org.tfocs.internal.problem.Statement;
import org.tfocs.internal.problem.Task;
import org.tfocs.internal.quasinewton.Panoc;
import org.tfocs.internal.splitting.Admm;
import org.tfocs.internal.splitting.PrimalDual;
import org.tfocs.internal.splitting.SampledMatrix;
import org.tfocs.internal.workingset.WorkingSetCache;
import org.tfocs.internal.workingset.WorkingSetMethod;
import org.tfocs.ops.internal.linalg.Cost;
import org.tfocs.ops.internal.linalg.Eigenbasis;
import org.tfocs.ops.internal.linalg.MatrixPlan;
import org.tfocs.ops.internal.linalg.SparseLdl;

/** Picks the method for a problem and its options. */
public final class Routes {
  /**
   * The iterations after which AUTO tries another method. AT and ADMM stall on different problems.
   */
  private static final int AT_TURN = 3_000;

  /** The iterations that a first-order method has before Newton steps, however cheap those are. */
  private static final int LEAST_TURN = 600;

  private final MapCache cache;

  /** Whether an operator is {@link SelfRouting}, so that its calls are costly. */
  private boolean costly;

  private Function<double[], Optional<SmoothKernel>> models = at -> Optional.empty();

  /** Creates the routes of problems whose smooth part has this map. */
  public Routes(MapCache cache) {
    this.cache = cache;
  }

  /**
   * Returns what starts the method: the route of a {@link SelfRouting} operator, or the general
   * choice.
   *
   * @throws IllegalArgumentException if the algorithm does not fit the problem
   */
  public Function<Task, Method> of(Statement statement, Composite written, Options options) {
    Optional<Function<Task, Method>> own =
        Stream.<Object>concat(
                Stream.of(statement.smooth()), statement.terms().stream().map(Statement.Term::map))
            .filter(operator -> !statement.maximize() && operator instanceof SelfRouting)
            .flatMap(
                operator -> ((SelfRouting) operator).route(written, options, this::choose).stream())
            .findFirst();
    costly =
        statement.smooth() instanceof SelfRouting
            || statement.terms().stream().anyMatch(term -> term.map() instanceof SelfRouting);
    if (statement.smooth() instanceof SelfRouting smooth && !statement.maximize()) {
      models = smooth::quadraticModel;
    }
    requireFit(written, options, own.isPresent());
    return own.orElse(this::choose);
  }

  /** Returns whether calls are cheap enough to test the operators with. */
  boolean mayProbe() {
    return !costly;
  }

  Certificate certificate(Task task) {
    return new Certificate(task, costly ? models : null);
  }

  /** Refuses an algorithm that does not fit, saying what is missing and what would work. */
  private static void requireFit(Composite problem, Options options, boolean hasOwnRoute) {
    Algorithm algorithm = options.algorithm();
    boolean splits = algorithm == Algorithm.ADMM || algorithm == Algorithm.PRIMAL_DUAL;
    if (splits && options.smoothing().isPresent()) {
      throw new IllegalArgumentException(
          algorithm + " does no smoothing: drop withSmoothing, or use AUTO or one of AT to GRA");
    }
    boolean usesDuals = splits || !problem.terms().isEmpty() || options.smoothing().isPresent();
    boolean convex =
        problem.h().isConvex() && problem.terms().stream().allMatch(term -> term.g().isConvex());
    if (!convex && (usesDuals || algorithm == Algorithm.PROXIMAL_POINT)) {
      throw new IllegalArgumentException(
          algorithm
              + " needs convex functions here, as it works through duality, but one is not convex;"
              + " a function that is not convex can be the prox function of a problem without"
              + " terms, constraints or smoothing, under AUTO, PANOC or one of AT to GRA");
    }
    if (algorithm == Algorithm.PANOC && !hasValues(problem)) {
      throw new IllegalArgumentException(
          "PANOC needs the value of every function, but one is known only by its prox; the other algorithms do without");
    }
    if (algorithm == Algorithm.ADMM
        && !hasOwnRoute
        && problem.f().quadratic().isEmpty()
        && problem.f().asProx().isEmpty()) {
      throw new IllegalArgumentException(
          "ADMM needs the smooth function to be quadratic or to have a known prox, and it is"
              + " neither; AUTO, PRIMAL_DUAL and AT to GRA need only its gradient");
    }
  }

  private static boolean hasValues(Composite problem) {
    return Stream.concat(Stream.of(problem.h()), problem.terms().stream().map(Composite.Term::g))
        .allMatch(function -> function.isIndicator() || function.hasValue());
  }

  /** Returns whether x may be rescaled: not if the user has set a quantity in its units. */
  public static boolean mayScaleColumns(Composite problem, Options options) {
    boolean setsCurvature =
        problem.terms().isEmpty()
            && (options.lipschitz().isPresent() || options.strongConvexity() > 0);
    return options.smoothing().isEmpty()
        && options.continuation()
        && options.backtracking().fixedStep().isEmpty()
        && !setsCurvature;
  }

  /** Returns the task. With continuation off, the smoothed problem is the one to certify. */
  public static Task task(
      Equilibration scaling, Options options, Candidate start, CallCounter counter) {
    Composite problem = scaling.problem();
    Task task = new Task(problem, scaling, options, start, 0, counter);
    if (options.continuation() || !smooths(task)) {
      return task;
    }
    double mu = options.smoothing().orElseGet(() -> SmoothedDual.firstSmoothing(task));
    ProxKernel regularized = new ProximalRegularization(problem.h(), mu, start.x());
    Composite smoothed = new Composite(problem.f(), problem.a(), regularized, problem.terms());
    return new Task(smoothed, scaling, options, start, mu, counter);
  }

  private static boolean smooths(Task task) {
    return switch (task.options().algorithm()) {
      case ADMM, PRIMAL_DUAL, PROXIMAL_POINT -> false;
      default -> task.options().smoothing().isPresent() || !task.problem().terms().isEmpty();
    };
  }

  /** Starts the method. */
  Method choose(Task task) {
    Algorithm algorithm = task.options().algorithm();
    return algorithm == Algorithm.AUTO ? automatic(task) : named(task, algorithm);
  }

  private static Method named(Task whole, Algorithm algorithm) {
    return Rescaling.of(
        whole,
        task ->
            switch (algorithm) {
              case PROXIMAL_POINT -> AugmentedLagrangian.proximalPoint(task);
              case ADMM -> Admm.start(task);
              case PRIMAL_DUAL -> new PrimalDual(task);
              case PANOC -> panoc(task);
              default -> accelerated(task, algorithm);
            });
  }

  private static Method panoc(Task task) {
    ForwardBackward.Factory factory =
        (problem, options, x0) -> new Panoc(problem, options, x0, task.counter());
    return smooths(task)
        ? AugmentedLagrangian.start(task, Algorithm.PANOC, factory)
        : factory.start(task.problem(), task.options(), task.start().x());
  }

  private Method automatic(Task task) {
    Options options = task.options();
    if (options.smoothing().isPresent()
        || task.smoothing() > 0
        || options.backtracking().fixedStep().isPresent()) {
      return accelerated(task, Algorithm.AT);
    }
    WorkingSetCache workingSets =
        task.scaling().scalesColumns()
            ? new WorkingSetCache(task.problem().a().outputs())
            : cache.workingSets();
    return WorkingSetMethod.start(task, workingSets)
        .or(() -> RowNewton.start(task))
        .or(() -> ProjectedNewton.start(task))
        .<Method>map(shortcut -> new Fallback(task, shortcut, this::byCost))
        .orElseGet(() -> byCost(task));
  }

  private Method byCost(Task task) {
    return new CostRace(task, this::general).start(cache.lastBasis());
  }

  /**
   * A first-order method until its flops reach those predicted for Newton's, which is blind to
   * conditioning; and after that the first-order methods again.
   */
  private Method general(Task task) {
    if (SampledMatrix.fits(task)) {
      return new PrimalDual(task);
    }
    Composite problem = task.problem();
    if (!problem.h().isConvex()) {
      return named(task, hasValues(problem) ? Algorithm.PANOC : Algorithm.GRA);
    }
    OptionalDouble newton = SemismoothNewton.predictedFlops(problem);
    if (newton.isEmpty() || (costly && problem.f().quadratic().isEmpty())) {
      return firstOrder(task);
    }
    double turn =
        Math.max(
            LEAST_TURN, newton.getAsDouble() / SparseLdl.BLAS_SPEEDUP / firstOrderFlops(problem));
    return new Fallback(task, firstOrder(task), steps -> steps >= turn, Routes::newton);
  }

  private static Method newton(Task task) {
    return NegativeCurvature.isIndefinite(task.problem())
        ? firstOrder(task)
        : new Fallback(task, new SemismoothNewton(task), Routes::firstOrder);
  }

  /**
   * Returns the multiply-adds of a first-order step: two products with each map, some passes over
   * the vectors, and the exponentials of an f that is not quadratic.
   */
  private static double firstOrderFlops(Composite problem) {
    return Stream.concat(Stream.of(problem.a()), problem.terms().stream().map(Composite.Term::map))
            .mapToDouble(
                map ->
                    2
                            * Math.min(
                                MatrixPlan.of(map, map.outputs(), map.inputs()).entries(),
                                (double) map.outputs() * map.inputs())
                        + 20.0 * (map.outputs() + map.inputs()))
            .sum()
        + (problem.f().quadratic().isPresent() ? 0 : 200.0 * problem.a().outputs());
  }

  private static Method firstOrder(Task task) {
    Composite problem = task.problem();
    Algorithm first = firstChoice(problem);
    if (first == Algorithm.ADMM) {
      return admmUntilItStalls(task);
    }
    if (problem.terms().isEmpty()) {
      // A long run means bad conditioning, which does not slow ADMM's direct solves.
      return new Fallback(
          task,
          named(task, first),
          steps -> steps == AT_TURN && (first != Algorithm.AT || isDirectAndConvex(problem)),
          rest -> isDirectAndConvex(problem) ? admmUntilItStalls(rest) : named(rest, Algorithm.AT));
    }
    return named(task, first);
  }

  private static Method admmUntilItStalls(Task task) {
    return new Fallback(
        task, named(task, Algorithm.ADMM), steps -> false, rest -> named(rest, Algorithm.AT));
  }

  private static boolean isDirectAndConvex(Composite problem) {
    return isConvex(problem) && Admm.isDirect(problem);
  }

  private static Algorithm firstChoice(Composite problem) {
    SmoothKernel f = problem.f();
    if (problem.terms().isEmpty()) {
      if (f.hessianBlocks().filter(HessianBlocks::suitsNewtonSteps).isPresent()
          && isDirectAndConvex(problem)) {
        // Newton steps have given up or do not fit h, and such an f is commonly ill conditioned.
        return Algorithm.ADMM;
      }
      // An f that tells nothing of itself is usually the dearest part, and quasi-Newton steps call
      // it least.
      boolean opaque =
          f.quadratic().isEmpty() && f.diagonalHessian().isEmpty() && f.conjugate().isEmpty();
      // They also learn the curvature of a loss on stored rows that couples its scores, as the
      // multinomial does.
      boolean coupled =
          f.quadratic().isEmpty()
              && f.diagonalHessian().isEmpty()
              && problem.a().columns().isPresent()
              && problem.a().norm().isEmpty();
      return (opaque || coupled) && hasValues(problem) ? Algorithm.PANOC : Algorithm.AT;
    }
    if (problem.hessianMultiple().isEmpty() && f.asProx().isEmpty()) {
      return Algorithm.AT;
    }
    // Denoising is well conditioned as it stands, so only a small problem repays a factorisation.
    boolean denoises = problem.hessianMultiple().orElse(0) > 0 && problem.size() > 500;
    return !denoises && Admm.isDirect(problem) ? Algorithm.ADMM : Algorithm.PRIMAL_DUAL;
  }

  /** A function that offers its conjugate is convex, and so is a quadratic that offers its prox. */
  private static boolean isConvex(Composite problem) {
    SmoothKernel f = problem.f();
    int order = problem.a().outputs();
    // Asking a quadratic for its prox may decompose its matrix.
    boolean cheapToAsk =
        f.quadratic().isPresent() && Eigenbasis.costOfGram(order, order).fits(Cost.Budget.MODERATE);
    return problem.h().isConvex()
        && (f.conjugate().isPresent() || (cheapToAsk && hasWorkingProx(f, problem.a().outputs())));
  }

  /** A prox that solves iteratively finds negative curvature only when it runs, and gives NaN. */
  private static boolean hasWorkingProx(SmoothKernel f, int size) {
    double[] probe = RandomProbes.gaussian(new SplittableRandom(1), new double[size]);
    Optional<ProxKernel> prox = f.asProx();
    prox.ifPresent(kernel -> kernel.prox(probe, 1 / Composite.TINY_STEP, probe));
    return prox.isPresent() && Vectors.isFinite(probe);
  }

  private static Method accelerated(Task task, Algorithm algorithm) {
    if (!smooths(task)) {
      return Accelerated.start(task, algorithm);
    }
    return SmoothedDual.start(task, algorithm)
        .orElseGet(() -> AugmentedLagrangian.start(task, algorithm));
  }
}
