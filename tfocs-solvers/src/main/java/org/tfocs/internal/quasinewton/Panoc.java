package org.tfocs.internal.quasinewton;

import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.Route;
import org.tfocs.Status;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.accelerated.Accelerated;
import org.tfocs.internal.method.ForwardBackward;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Lbfgs;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.CallCounter;
import org.tfocs.internal.problem.Composite;

/**
 * PANOC (Stella, Themelis, Sopasakis and Patrinos, "A simple and efficient algorithm for nonlinear
 * model predictive control", 2017). With g(x) = f(Ax + b), it seeks a zero of the gradient map R by
 * L-BFGS:
 *
 * <pre>
 * x̄  = prox(x − ∇g(x)/L, 1/L),    R = L(x − x̄)
 * x⁺ = (1 − τ)x̄ + τ(x − HR)</pre>
 *
 * <p>τ is cut from 1 until the forward-backward envelope φ(x) = g(x) + ⟨∇g(x), x̄ − x⟩ + (L/2)‖x̄ −
 * x‖² + h(x̄) has fallen. At τ = 0 it always has, also where g or h is not convex.
 */
public final class Panoc implements ForwardBackward {
  /** The share of a proximal gradient step's decrease ‖R‖²/2L that a trial must reach. */
  private static final double SUFFICIENT = 1e-3;

  /** Differences of values under this share of them are rounding. */
  private static final double ROUNDING = 1e-14;

  private static final int MOST_TRIALS = 8;

  /** L is lowered after so many steps in a row that met less than a quarter of it. */
  private static final int PATIENCE = 8;

  private static final double LONGEST_STEP = 1e140;

  /** A point with its gradient and its proximal gradient step. */
  private final class State {
    final double[] x = new double[problem.size()];
    final double[] gradient = new double[x.length];
    final double[] next = new double[x.length];
    final double[] map = new double[x.length];
    final double[] image = new double[problem.a().outputs()];
    final double[] lossGradient = new double[image.length];
    double value;
    double penalty;
    double model;

    /** Takes the gradient and the step, and returns whether x is in f's domain. */
    boolean evaluate() {
      problem.a().apply(x, image);
      Breakdown.unlessFinite(image, "a map");
      value =
          Breakdown.unlessNaN(
              problem.f().valueAndGradient(image, lossGradient), "the smooth function");
      if (value == Double.POSITIVE_INFINITY) {
        return false;
      }
      if (this == trial && Vectors.maxAbs(lossGradient) > OVERFLOWING) {
        // So far up an exponential that the step from here would overflow: the trial went too far.
        return false;
      }
      Breakdown.unlessFinite(lossGradient, "the smooth function's gradient");
      problem.a().adjoint(lossGradient, gradient);
      Breakdown.unlessFinite(gradient, "a map's adjoint");
      forwardBackward();
      return true;
    }

    void forwardBackward() {
      Vectors.addScaled(x, -1 / lipschitz, gradient, map);
      problem.h().prox(map, 1 / lipschitz, next);
      Breakdown.unlessFinite(next, "a prox");
      // As ∇g + L(v − x̄), R is the gradient to all its digits where the prox does nothing.
      for (int j = 0; j < x.length; j++) {
        map[j] =
            next[j] == x[j] && map[j] != x[j] ? 0 : gradient[j] + lipschitz * (map[j] - next[j]);
      }
      penalty =
          Breakdown.unlessNaN(Composite.valueNear(problem.h(), next), "a prox function's value");
      model = value + (Vectors.dot(map, map) / 2 - Vectors.dot(gradient, map)) / lipschitz;
    }

    double envelope() {
      return model + penalty;
    }

    double rounding() {
      return ROUNDING
          * (Math.abs(value)
              + Math.abs(penalty)
              + Vectors.norm(image) * Vectors.norm(lossGradient));
    }
  }

  private static final double OVERFLOWING = 1e150;

  private final Composite problem;
  private final CallCounter counter;
  private final boolean fixed;

  /** Whether h is 0. The steps are then searched on f itself, and need no L. */
  private final boolean isSmooth;

  private final Lbfgs memory;
  private final double[] direction;
  private final double[] change;
  private State current;
  private State trial;
  private double lipschitz;
  private int steps;
  private int gentleSteps;
  private double leastNorm = Double.POSITIVE_INFINITY;

  /** The largest curvature that a step has met. */
  private double largestMet;

  /**
   * Starts the method on a problem without terms.
   *
   * @throws IllegalArgumentException if neither x0 nor its projection is in f's domain
   */
  public Panoc(Composite problem, Options options, double[] x0, CallCounter counter) {
    Accelerated first = new Accelerated(problem, Algorithm.GRA, options, x0, true, counter);
    this.problem = problem;
    this.counter = counter;
    this.fixed = options.backtracking().fixedStep().isPresent();
    this.isSmooth = !fixed && Composite.isZero(problem.h(), problem.size());
    this.lipschitz = first.lipschitz();
    this.memory = new Lbfgs(problem.size(), isSmooth);
    this.direction = new double[problem.size()];
    this.change = new double[problem.size()];
    this.current = new State();
    this.trial = new State();
    Vectors.copy(first.iterate(), current.x);
    current.evaluate();
  }

  @Override
  public void step() {
    steps++;
    if (memory.isEmpty() || !takesQuasiNewtonStep()) {
      descend();
    }
    Vectors.addScaled(trial.x, -1, current.x, direction);
    Vectors.addScaled(trial.map, -1, current.map, change);
    memory.add(direction, change);
    double moved = Vectors.norm(direction);
    double met = moved == 0 ? 0 : Vectors.distance(trial.gradient, current.gradient) / moved;
    largestMet = Math.max(largestMet, met);
    State old = current;
    current = trial;
    trial = old;
    gentleSteps = met < lipschitz / 4 ? gentleSteps + 1 : 0;
    // A step that rounding swallows shows no curvature, only that L is far too large.
    if (!fixed
        && (moved == 0
            || (gentleSteps >= PATIENCE
                && (memory.isEmpty() || !problem.h().isConvex() || met < 1e-8 * lipschitz)))) {
      gentleSteps = 0;
      double least =
          Math.max(
              largestMet / steps / steps,
              Math.max(Vectors.norm(current.gradient), 1e-100) / LONGEST_STEP);
      setLipschitz(Math.min(lipschitz, Math.max(lipschitz / (moved == 0 ? 16 : 2), least)));
    }
  }

  private void setLipschitz(double other) {
    if (other > 1e300) {
      throw new Breakdown(
          Status.STALLED, "No step, however short, stays inside the smooth function's domain.");
    }
    lipschitz = other;
    current.forwardBackward();
  }

  private boolean takesQuasiNewtonStep() {
    Vectors.copy(current.map, direction);
    memory.multiply(direction);
    double norm = Vectors.norm(current.map);
    leastNorm = Math.min(leastNorm, norm);
    // On an unbounded problem x then grows as a power of k, slowly enough for the ray to be proved
    // before rounding hides it.
    double longest = 1e3 * steps * steps * leastNorm / (largestMet > 0 ? largestMet : lipschitz);
    Vectors.addScaled(
        current.x, -Math.min(1, longest / Vectors.norm(direction)), direction, direction);
    double share = 1;
    for (int k = 0; k < MOST_TRIALS && Vectors.norm(direction) < LONGEST_STEP; k++, share /= 3) {
      Vectors.combine(1 - share, isSmooth ? current.x : current.next, share, direction, trial.x);
      if (trial.evaluate()) {
        double fall =
            isSmooth ? current.value - trial.value : current.envelope() - trial.envelope();
        boolean falls =
            Math.abs(fall) > current.rounding()
                ? fall
                    >= SUFFICIENT
                        * (isSmooth ? -slopeAlongStep(current.map) : norm * norm / (2 * lipschitz))
                // Where the values cancel, the trapezoid rule on R stands in for them.
                : slopeAlongStep(current.map) + slopeAlongStep(trial.map) < 0;
        // The envelope bounds the objective only where L covers the curvature.
        if (falls && (isSmooth || coversCurvature(trial))) {
          return true;
        }
      }
      counter.backtracked();
    }
    memory.reset();
    return false;
  }

  private double slopeAlongStep(double[] map) {
    double sum = 0;
    for (int j = 0; j < map.length; j++) {
      sum += map[j] * (trial.x[j] - current.x[j]);
    }
    return sum;
  }

  private boolean coversCurvature(State state) {
    double[] image = new double[state.image.length];
    problem.a().apply(state.next, image);
    double value = Breakdown.unlessNaN(problem.f().value(image), "the smooth function");
    if (fixed || value <= state.model + state.rounding()) {
      return true;
    }
    // A point that is lower than the last envelope all the same is worth a shorter step.
    if (state.value + Composite.valueNear(problem.h(), state.x) < current.envelope()
        || value + state.penalty < current.envelope()) {
      setLipschitz(2 * lipschitz);
    }
    return false;
  }

  /** Takes the proximal gradient step, raising L until it covers the curvature met. */
  private void descend() {
    while (true) {
      Vectors.copy(current.next, trial.x);
      boolean inside = trial.evaluate();
      if (fixed && !inside) {
        throw new Breakdown(
            Status.NUMERICAL_FAILURE,
            "The smooth function is infinite at the iterate: the fixed step is too long.");
      }
      if (fixed) {
        return;
      }
      double length = Vectors.distance(trial.x, current.x);
      double met =
          !inside
              ? Double.POSITIVE_INFINITY
              : length == 0
                  ? 0
                  : (slopeAlongStep(trial.gradient) - slopeAlongStep(current.gradient))
                      / length
                      / length;
      boolean visible = inside && Math.abs(trial.value - current.model) > current.rounding();
      // For a convex g, twice the secant's curvature bounds the test on values, and so overrules a
      // rejection by rounding.
      if (visible
          ? trial.value <= current.model
              || (met >= 0
                  && 2 * met <= lipschitz
                  && trial.value <= current.value + 1e6 * current.rounding())
          : met <= lipschitz) {
        return;
      }
      counter.backtracked();
      setLipschitz(Math.max(2 * lipschitz, Math.min(met, 16 * lipschitz)));
    }
  }

  @Override
  public void resume(double factor) {
    leastNorm = Double.POSITIVE_INFINITY;
    lipschitz *= fixed ? 1 : factor;
    current.evaluate();
  }

  @Override
  public double movement() {
    return Vectors.norm(current.map);
  }

  @Override
  public void propose(double[] out) {
    Vectors.copy(iterate(), out);
  }

  @Override
  public double[] iterate() {
    return isSmooth ? current.x : current.next;
  }

  @Override
  public double[] lossGradient() {
    return current.lossGradient;
  }

  @Override
  public double lipschitz() {
    return lipschitz;
  }

  @Override
  public IterationStatistics statistics() {
    return new IterationStatistics(problem.objective(iterate()), lipschitz, Double.NaN, Double.NaN);
  }

  @Override
  public Route route() {
    return Route.DIRECT;
  }

  @Override
  public Algorithm algorithm() {
    return Algorithm.PANOC;
  }
}
