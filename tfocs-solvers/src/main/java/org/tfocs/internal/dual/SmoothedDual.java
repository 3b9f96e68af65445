package org.tfocs.internal.dual;

import java.util.List;
import java.util.Optional;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Route;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.accelerated.Accelerated;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Method;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.ProblemScale;
import org.tfocs.internal.problem.SmoothAsTerm;
import org.tfocs.internal.problem.Task;
import org.tfocs.internal.problem.TermStack;

/**
 * The smoothed conic dual with continuation (Becker, Candès and Grant 2011). Adding (μ/2)‖x − x₀‖²
 * to ⟨q, x⟩ + (s/2)‖x‖² + h(x) + G(Bx + c) makes the dual smooth plus prox:
 *
 * <pre>
 * minimize  φ(Bᵀz) + G*(z) − ⟨c, z⟩,    ∇φ(Bᵀz) = −x(z)
 * x(z) = prox_h((μx₀ − q − Bᵀz) / (μ + s), step 1 / (μ + s))</pre>
 *
 * <p>An accelerated method solves that. Continuation then moves x₀ to x(z) and goes on, which is
 * the proximal point method and ends at the optimum without smoothing. With s > 0 none is needed.
 */
public final class SmoothedDual implements Method {
  /**
   * An inner solve ends when its gradient map is under this times ‖x − x₀‖√(Lμ), or less if solves
   * are long.
   */
  private static final double INNER_ACCURACY = 1e-3;

  /** The bounds on {@link #quick}. */
  private static final int LEAST_QUICK = 200;

  private static final int MOST_QUICK = 1000;

  /** Under this share of ‖Bᵀz‖ / ‖x‖, μ would lose too many of x's digits to cancellation. */
  private static final double LEAST_SMOOTHING = 1e-4;

  /** An inner solve that keeps this share of its early gradient map for so long is given up. */
  private static final double STUCK = 0.5;

  /**
   * μ stays within this factor of its first value. Beyond it x = −Bᵀz/μ runs off, or z overflows.
   */
  private static final double SMOOTHING_RANGE = 1e10;

  private final Task task;
  private final ProxKernel h;
  private final TermStack stack;
  private final double[] linear;
  private final double curvature;
  private final boolean continues;
  private final double[] centre;
  private final double[] x;
  private final double[] z;
  private final Accelerated inner;

  private final double firstMu;

  /**
   * μ is halved after an inner solve shorter than this, and doubled after one four times as long.
   * It follows the size of the problem, within bounds, as a larger one has longer solves whatever μ
   * is.
   */
  private final int quick;

  private double mu;
  private double adjointNorm;
  private int innerSteps;
  private double earlyMovement;
  private double primalResidual;
  private double dualResidual;

  private SmoothedDual(
      Task task, Algorithm algorithm, List<Composite.Term> terms, boolean foldsSmooth) {
    Composite problem = task.scaling().problem();
    Options options = task.options();
    this.task = task;
    this.h = problem.h();
    this.stack = new TermStack(terms);
    this.linear =
        foldsSmooth ? problem.gradient(new double[problem.size()]) : new double[problem.size()];
    this.curvature = foldsSmooth ? problem.hessianMultiple().orElseThrow() : 0;
    this.mu =
        task.smoothing() > 0
            ? task.smoothing()
            : options.smoothing().orElseGet(() -> curvature > 0 ? 0 : firstSmoothing(task));
    this.firstMu = mu;
    this.continues = task.smoothing() == 0 && mu > 0;
    this.centre = task.start().x().clone();
    this.x = centre.clone();
    this.z = new double[stack.map().outputs()];
    this.quick = Math.max(LEAST_QUICK, Math.min(Math.min(x.length, z.length), MOST_QUICK));
    task.start().stackDuals(z, 0);

    Composite dual =
        new Composite(new Lagrangian(), stack.map().transposed(), new DualProx(), List.of());
    Options innerOptions = options.withLipschitz(1 / (mu + curvature)).withStrongConvexity(0);
    this.inner = new Accelerated(dual, algorithm, innerOptions, z, false, task.counter());
  }

  /** Starts the method, if f is linear, a multiple of ‖x‖² plus that, or known by its prox. */
  public static Optional<Method> start(Task task, Algorithm algorithm) {
    Composite problem = task.scaling().problem();
    if (problem.hessianMultiple().orElse(-1) >= 0 && !problem.terms().isEmpty()) {
      return Optional.of(new SmoothedDual(task, algorithm, problem.terms(), true));
    }
    return SmoothAsTerm.terms(problem)
        .map(terms -> new SmoothedDual(task, algorithm, terms, false));
  }

  /** Returns a μ in the data's units, for continuation to adapt. */
  public static double firstSmoothing(Task task) {
    return 0.1 * ProblemScale.of(task).curvature();
  }

  @Override
  public void step() {
    inner.step();
    innerSteps++;
    Vectors.scale(-1, inner.lossGradient(), x);
    double travelled = continues ? Vectors.distance(x, centre) : 0;
    double length = Vectors.norm(x);
    primalResidual =
        IterationStatistics.relative(
            inner.movement(), length > 0 ? length : Vectors.norm(stack.map().offset()));
    dualResidual = IterationStatistics.relative(mu * travelled, adjointNorm);
    // The longer the solves, the fewer there are, and each must leave less for the next to undo.
    double enough =
        Math.min(INNER_ACCURACY, 0.3 / quick) * travelled * Math.sqrt(inner.lipschitz() * mu);
    earlyMovement = innerSteps == quick ? inner.movement() : earlyMovement;
    // If x is stuck short of the constraints, z needs the longer steps that a larger μ gives.
    boolean stuck = continues && innerSteps > 4 * quick && inner.movement() > STUCK * earlyMovement;
    if (stuck || (travelled > 0 && inner.movement() <= enough)) {
      recentre(length);
    }
  }

  private void recentre(double length) {
    double before = mu;
    if (task.options().backtracking().fixedStep().isEmpty()) {
      if (innerSteps > 4 * quick) {
        mu *= mu < SMOOTHING_RANGE * firstMu ? 2 : 1;
      } else if (innerSteps < quick
          && mu * length > LEAST_SMOOTHING * adjointNorm
          && mu > firstMu / SMOOTHING_RANGE) {
        mu /= 2;
      }
    }
    Vectors.copy(x, centre);
    inner.resume((before + curvature) / (mu + curvature));
    innerSteps = 0;
  }

  @Override
  public double movement() {
    return Math.max(primalResidual, dualResidual);
  }

  @Override
  public void propose(Candidate candidate) {
    Vectors.copy(x, candidate.x());
    inner.propose(z);
    candidate.setDuals(z, 0);
  }

  @Override
  public double[] iterate() {
    return x;
  }

  @Override
  public IterationStatistics statistics() {
    return new IterationStatistics(
        task.problem().objective(x), inner.lipschitz(), primalResidual, dualResidual);
  }

  @Override
  public Route route() {
    return Route.SMOOTHED_DUAL;
  }

  @Override
  public Algorithm algorithm() {
    return inner.algorithm();
  }

  /** φ, by its gradient alone: its value would need h's, which may be costly or unknown. */
  private final class Lagrangian implements SmoothKernel {
    @Override
    public double value(double[] adjointProduct) {
      return 0;
    }

    @Override
    public double valueAndGradient(double[] adjointProduct, double[] gradient) {
      double step = 1 / (mu + curvature);
      for (int j = 0; j < adjointProduct.length; j++) {
        gradient[j] = (mu * centre[j] - (linear[j] + adjointProduct[j])) * step;
      }
      Breakdown.unlessFinite(gradient, "a map's adjoint");
      adjointNorm = Math.max(Vectors.norm(adjointProduct), 1e-2 * Vectors.norm(z));
      h.prox(gradient, step, gradient);
      Breakdown.unlessFinite(gradient, "the prox");
      Vectors.scale(-1, gradient, gradient);
      return 0;
    }
  }

  /** G*(z) − ⟨c, z⟩. */
  private final class DualProx implements ProxKernel {
    @Override
    public double value(double[] dual) {
      throw new UnsupportedOperationException("the dual's value is not known");
    }

    @Override
    public void prox(double[] v, double step, double[] out) {
      stack.multiplier(v, step, stack.map().offset(), 0, out);
    }

    @Override
    public boolean hasValue() {
      return false;
    }
  }
}
