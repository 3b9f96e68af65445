package org.tfocs.internal.newton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.Route;
import org.tfocs.Status;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Shortcut;
import org.tfocs.internal.problem.BlockHessian;
import org.tfocs.internal.problem.BlockPenalty;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.ProblemScale;
import org.tfocs.internal.problem.SmoothHessian;
import org.tfocs.internal.problem.Task;
import org.tfocs.ops.internal.linalg.Cost;
import org.tfocs.ops.internal.linalg.DenseQr;
import org.tfocs.ops.internal.linalg.Eigenbasis;

/**
 * Semismooth Newton steps inside the proximal method of multipliers (Rockafellar 1976), for
 * problems small enough to factor densely. It needs only gradients and proxes. Each round minimizes
 *
 * <pre>f(Ax + b) + Σ envelopeᵢ(Kᵢx) + (μ/2)‖x − x₀‖²_D</pre>
 *
 * <p>over h and the terms as {@link EnvelopeTerm}s, and then moves z and x₀. The steps are solved
 * by QR, so they depend neither on the units of the columns nor on how nearly those depend on one
 * another.
 */
public final class SemismoothNewton implements Shortcut {
  /** A round ends when the Newton decrement is this share of the round's own step. */
  private static final double INNER_ACCURACY = 1e-3;

  private static final int MOST_INNER_STEPS = 40;
  private static final int MOST_ROUNDS = 120;

  /**
   * So many full steps that do not shrink a decrement under this share of the loss end a round.
   * They only chase the rounding of products whose terms cancel, and μ would never fall.
   */
  private static final int MOST_NOISY_STEPS = 4;

  private static final double NOISE = 1e-9;

  /** Rounds in a row that change nothing but rounding, after which it gives up. */
  private static final int MOST_IDLE_ROUNDS = 4;

  /** The usual number of steps, by which its cost is predicted. */
  private static final int USUAL_STEPS = 30;

  /** A run may always do this many multiply-adds, about a second's. */
  private static final double MOST_FLOPS = 1e9;

  /** A step that multiplies the squared gradient's terms by this is taken back. */
  private static final double RUNAWAY = 1e16;

  private static final double FIRST_DAMPING = 1e-4;
  private static final double LEAST_DAMPING = 1e-30;

  private final Composite problem;
  private final double[][] columns;

  /** Of h, and then of each gᵢ. */
  private final List<EnvelopeTerm> envelopes = new ArrayList<>();

  private final double[] x;
  private final double[] centre;
  private final double[] metric;
  private final double[] image;
  private final double[] imageStep;
  private final double[] lossGradient;
  private double loss;
  private double[][] smoothRoot;
  private double damping = FIRST_DAMPING;

  /**
   * The damping of the Hessian alone, as Levenberg's. After a short step it keeps the next from
   * running far along a direction that is flat only up to the next kink.
   */
  private double caution;

  private final double stepFlops;
  private double flops;
  private int innerSteps;
  private int noisySteps;
  private int rounds;
  private int idleRounds;
  private boolean roundIsOver;
  private @Nullable String failure;

  /** Starts the method on a task for which {@link #predictedFlops} has a value. */
  public SemismoothNewton(Task task) {
    problem = task.problem();
    stepFlops = predictedFlops(problem).orElseThrow() / USUAL_STEPS;
    x = problem.startInDomain(task.start().x()).clone();
    centre = x.clone();
    columns = problem.a().denseColumns(IntStream.range(0, x.length).toArray());
    image = new double[problem.a().outputs()];
    imageStep = new double[image.length];
    lossGradient = new double[image.length];
    evaluate();
    smoothRoot = smoothRoot();
    metric = curvatures(task);

    for (int i = 0; i < problem.terms().size(); i++) {
      Composite.Term term = problem.terms().get(i);
      envelopes.add(new EnvelopeTerm(term.map(), term.g(), task.start().dual(i), metric));
    }
    envelopes.add(
        0,
        new EnvelopeTerm(BoundMap.identity(x.length), problem.h(), new double[x.length], metric));
    evaluate();
  }

  /**
   * Returns the multiply-adds of a usual run, if the problem is convex and one step is of moderate
   * cost.
   */
  public static OptionalDouble predictedFlops(Composite problem) {
    double n = problem.size();
    double rows =
        n
            + problem.a().outputs()
            + problem.terms().stream().mapToDouble(Composite.Term::size).sum();
    Cost cost = DenseQr.cost(rows, n);
    int largest =
        Math.max(
            BlockPenalty.finest(problem.h(), problem.size()).largestSize(),
            problem.terms().stream()
                .mapToInt(term -> BlockPenalty.finest(term.g(), term.size()).largestSize())
                .max()
                .orElse(0));
    int differentiated =
        Math.max(largest, SmoothHessian.isDiagonal(problem.f()) ? 0 : problem.size());
    boolean fits =
        problem.h().isConvex()
            && cost.fits(Cost.Budget.MODERATE)
            && BlockHessian.canDifferentiate(differentiated);
    return fits
        ? OptionalDouble.of(
            USUAL_STEPS
                * (cost.factorFlops()
                    + 4 * Eigenbasis.costOfGram(differentiated, differentiated).factorFlops()))
        : OptionalDouble.empty();
  }

  /** Returns D: f's curvature in each entry or, where it has none, one in the problem's units. */
  private double[] curvatures(Task task) {
    double[] curvatures =
        Arrays.stream(smoothRoot).mapToDouble(column -> Vectors.dot(column, column)).toArray();
    double[] squares =
        Arrays.stream(columns).mapToDouble(column -> Vectors.dot(column, column)).toArray();
    // Where a loss is flat or nearly so, the secant through the origin gives its scale.
    double secant =
        problem.isLinear() ? 0 : 1e-2 * Vectors.norm(lossGradient) / Vectors.norm(image);
    double general = ProblemScale.of(task).curvature();
    Arrays.setAll(
        curvatures,
        j ->
            Math.max(
                curvatures[j],
                Double.isFinite(secant)
                        && SmoothHessian.isDiagonal(problem.f())
                        && problem.f().quadratic().isEmpty()
                    ? secant * squares[j]
                    : 0));
    Arrays.setAll(curvatures, j -> curvatures[j] > 0 ? curvatures[j] : general);
    return curvatures;
  }

  private double[][] smoothRoot() {
    return new SmoothHessian(problem.f(), image, loss, lossGradient).root(columns);
  }

  private void evaluate() {
    problem.a().apply(x, image);
    Breakdown.unlessFinite(image, "a map");
    loss =
        Breakdown.unlessFinite(
            problem.f().valueAndGradient(image, lossGradient), "the smooth function");
    Breakdown.unlessFinite(lossGradient, "the smooth function's gradient");
    for (EnvelopeTerm envelope : envelopes) {
      envelope.moveTo(x);
      Breakdown.unlessFinite(envelope.nearest, "a prox");
    }
  }

  @Override
  public void step() {
    if (roundIsOver) {
      nextRound();
    }
    flops += stepFlops;
    if (flops > Math.max(MOST_FLOPS, 4 * USUAL_STEPS * stepFlops)) {
      failure = "It had taken several times the steps predicted.";
    }
    double[] gradient = gradient();
    List<double[][]> roots = new ArrayList<>();
    roots.add(smoothRoot);
    BlockHessian ofProx = envelopes.get(0).hessian();
    roots.add(ofProx.offDiagonal().root(envelopes.get(0).columns));
    envelopes.stream()
        .skip(1)
        .forEach(envelope -> roots.add(envelope.hessian().root(envelope.columns)));
    Vectors.addScaled(ofProx.diagonal(), Math.max(damping, caution), metric, ofProx.diagonal());
    DenseQr solver = new DenseQr(BlockHessian.stack(roots), ofProx.diagonal());
    double[] step = new double[x.length];
    Vectors.scale(-1, gradient, step);
    boolean factored = solver.factor(0);
    if (factored) {
      solver.solve(step);
    }
    if (!factored || !Vectors.isFinite(step)) {
      failure = "Its Newton system overflowed.";
      return;
    }

    double decrement = -Vectors.dot(gradient, step);
    double share = decrement > 0 ? search(step, -decrement) : 0;
    caution =
        share < 0.1
            ? Math.min(1, Math.max(caution, damping) * Math.min(100, 0.3 / share))
            : caution / (share > 0.5 ? 100 : 3);
    double[] before = x.clone();
    double scale = scale();
    Vectors.addScaled(x, share, step, x);
    if (!evaluates() || !(scale() <= RUNAWAY * (scale + decrement))) {
      // Far along a flat direction, Ax is only rounding, which the search does not see.
      Vectors.copy(before, x);
      evaluate();
      damping *= 1e4;
      innerSteps = MOST_INNER_STEPS;
      roundIsOver = true;
      return;
    }
    if (problem.f().quadratic().isEmpty()) {
      smoothRoot = smoothRoot();
    }
    double energy =
        proximalEnergy() + envelopes.stream().mapToDouble(EnvelopeTerm::dualStepEnergy).sum();
    double[] rest = gradient();
    Vectors.copy(rest, step);
    solver.solve(step);
    double left = Math.abs(Vectors.dot(rest, step));
    noisySteps += share == 1 && left > decrement / 4 && decrement <= NOISE * Math.abs(loss) ? 1 : 0;
    boolean atRounding =
        Arrays.equals(before, x)
            || noisySteps >= MOST_NOISY_STEPS
            || (share >= 1 && left > decrement / 4 && decrement <= 1e-20 * scale());
    roundIsOver = left <= INNER_ACCURACY * energy || atRounding || ++innerSteps >= MOST_INNER_STEPS;
  }

  private boolean evaluates() {
    try {
      evaluate();
      return true;
    } catch (Breakdown overflow) {
      if (overflow.status() != Status.NUMERICAL_FAILURE) {
        throw overflow;
      }
      return false;
    }
  }

  private double[] gradient() {
    double[] gradient = new double[x.length];
    double[] product = new double[x.length];
    problem.a().adjoint(lossGradient, gradient);
    for (EnvelopeTerm envelope : envelopes) {
      envelope.map.adjoint(envelope.multiplier, product);
      Vectors.addScaled(gradient, 1, product, gradient);
    }
    Arrays.setAll(gradient, j -> gradient[j] + damping * metric[j] * (x[j] - centre[j]));
    return gradient;
  }

  private double proximalEnergy() {
    return damping
        * IntStream.range(0, x.length)
            .mapToDouble(j -> metric[j] * (x[j] - centre[j]) * (x[j] - centre[j]))
            .sum();
  }

  /**
   * Returns the squared size of the gradient's terms in the metric D⁻¹, which has the objective's
   * units.
   */
  private double scale() {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      double square = squaredTerms(columns[j], lossGradient);
      for (EnvelopeTerm envelope : envelopes) {
        square += squaredTerms(envelope.columns[j], envelope.multiplier);
      }
      sum += square / metric[j];
    }
    return sum;
  }

  private static double squaredTerms(double[] column, double[] dual) {
    double sum = 0;
    for (int i = 0; i < dual.length; i++) {
      sum += column[i] * dual[i] * column[i] * dual[i];
    }
    return sum;
  }

  /**
   * Moves z and x₀. μ falls only while it holds x back by more than rounding, which a smaller one
   * would let x drift along a flat direction.
   */
  private void nextRound() {
    boolean heldBack = damping * proximalEnergy() > 1e-29 * scale();
    boolean unsettled = false;
    for (EnvelopeTerm envelope : envelopes) {
      unsettled |= envelope.endRound(x, innerSteps < MOST_INNER_STEPS);
    }
    damping =
        heldBack && innerSteps < MOST_INNER_STEPS
            ? Math.max(LEAST_DAMPING, damping / (innerSteps < 4 ? 100 : 10))
            : damping;
    idleRounds = heldBack || unsettled ? 0 : idleRounds + 1;
    if (idleRounds >= MOST_IDLE_ROUNDS) {
      failure = "Its steps were down to rounding.";
    }
    if (++rounds >= MOST_ROUNDS) {
      failure = "Its multipliers did not settle.";
    }
    Vectors.copy(x, centre);
    innerSteps = 0;
    noisySteps = 0;
    caution = 0;
    evaluate();
  }

  /**
   * Returns a share of the step at which the slope is near 0 but not above it. It goes by slopes
   * alone, since values cancel near the optimum.
   */
  private double search(double[] step, double first) {
    problem.a().forward(step, imageStep);
    envelopes.forEach(envelope -> envelope.aimAlong(step));
    double low = 0;
    double lowSlope = first;
    double high = Double.POSITIVE_INFINITY;
    double highSlope = Double.POSITIVE_INFINITY;
    double share = 1;
    for (int trial = 0; trial < 100 && high - low > 1e-14 * low; trial++) {
      double slope = slope(step, share);
      if (slope >= first / 10 && slope <= (trial == 0 ? -1e-3 * first : 0)) {
        return share;
      }
      if (slope < 0) {
        low = share;
        lowSlope = slope;
      } else {
        high = share;
        highSlope = slope;
      }
      if (low >= 16) {
        break;
      }
      double secant = low + (high - low) * (first / 100 - lowSlope) / (highSlope - lowSlope);
      share =
          high == Double.POSITIVE_INFINITY
              ? 2 * low
              : trial % 2 == 0 && secant > low && secant < high
                  ? secant
                  : low == 0 ? high / 16 : Math.sqrt(low * high);
    }
    return low;
  }

  /** Returns the derivative along the step, which is +∞ outside f's domain. */
  private double slope(double[] step, double share) {
    double[] moved = new double[image.length];
    double[] there = new double[image.length];
    Vectors.addScaled(image, share, imageStep, moved);
    if (!Vectors.isFinite(moved) || !Double.isFinite(problem.f().valueAndGradient(moved, there))) {
      return Double.POSITIVE_INFINITY;
    }
    double slope = Vectors.dot(there, imageStep);
    for (EnvelopeTerm envelope : envelopes) {
      slope += envelope.slope(share);
    }
    for (int j = 0; j < x.length; j++) {
      slope += damping * metric[j] * (x[j] - centre[j] + share * step[j]) * step[j];
    }
    return Double.isNaN(slope) ? Double.POSITIVE_INFINITY : slope;
  }

  @Override
  public double movement() {
    return roundIsOver ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public void propose(Candidate candidate) {
    Vectors.copy(iterate(), candidate.x());
    for (int i = 0; i < candidate.terms(); i++) {
      Vectors.copy(envelopes.get(i + 1).multiplier, candidate.dual(i));
    }
  }

  @Override
  public double[] iterate() {
    return envelopes.get(0).nearest;
  }

  @Override
  public boolean hasGivenUp() {
    return failure != null;
  }

  @Override
  public String reason() {
    return Objects.requireNonNull(failure);
  }

  @Override
  public IterationStatistics statistics() {
    return IterationStatistics.of(problem.objective(iterate()));
  }

  @Override
  public Route route() {
    return Route.NEWTON;
  }

  @Override
  public Algorithm algorithm() {
    return Algorithm.AUTO;
  }
}
