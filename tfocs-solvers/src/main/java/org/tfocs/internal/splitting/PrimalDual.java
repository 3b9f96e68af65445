package org.tfocs.internal.splitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.Route;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Method;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.Equilibration;
import org.tfocs.internal.problem.ProblemScale;
import org.tfocs.internal.problem.Task;
import org.tfocs.internal.problem.TermStack;
import org.tfocs.ops.Prox;
import org.tfocs.ops.internal.linalg.UnevenLoop;

/**
 * The primal-dual hybrid gradient method (Chambolle and Pock 2011; Condat 2013 with a gradient).
 * With u = (x, z), T is a {@link PrimalStep} and then a step of each {@link DualBlock}:
 *
 * <pre>
 * x⁺ = prox_h(x − τ(∇f(x) + Σ Bᵢᵀzᵢ), τ)
 * zᵢ⁺ = prox_gᵢ*(zᵢ + σᵢ(Bᵢ(2x⁺ − x) + cᵢ), σᵢ)</pre>
 *
 * <p>While the iterates circle, as on a linear program, it is the restarted, reflected Halpern
 * iteration (Lu and Yang 2024), which averages the circles out. While they run nearly straight, as
 * on images, it is u ← u + 1.9(Tu − u), which moves twice as fast. Each restart chooses between the
 * two, and moves σᵢ towards the ratio of the distances that zᵢ and x travelled. An f with a prox is
 * one more term; only otherwise is its gradient taken, and then u ← Tu.
 */
public final class PrimalDual implements Method {
  /** x with Σ Bᵢᵀzᵢ, so that combining duals costs no product. */
  private static final class State {
    double[] x;
    final double[] adjointProduct;

    State(int size) {
      this.x = new double[size];
      this.adjointProduct = new double[size];
    }
  }

  private static final Mixture RELAXED = new Mixture(1.9, 0);
  private static final Mixture PLAIN = new Mixture(1, 0);

  /** Relaxed iterates circle if they end under this share of their path's length from its start. */
  private static final double CIRCLING = 0.3;

  /** Halpern's, which cut corners, run straight if they end over this share from it. */
  private static final double STRAIGHT = 0.8;

  /**
   * A larger weight lowers a term's residual at the cost of that of stationarity. On a straight
   * run, where the distances travelled only echo the weights, those are kept within this factor.
   */
  private static final double IMBALANCE = 4;

  /** Relaxed steps are measured one in this many, since that takes as many passes as a step. */
  private static final int STRIDE = 8;

  /**
   * With an f of modulus s, 1/τ grows by this times s at each step, as in Chambolle and Pock's
   * accelerated form.
   */
  private static final double GROWTH = 0.25;

  /**
   * More terms than this share one step, and are stacked: their norms may add up to far more than
   * the stack's.
   */
  private static final int MOST_BLOCKS = 3;

  /** How far a weight may be from ‖z‖/‖x‖ before a step loses too many digits of one of them. */
  private static final double WEIGHT_RANGE = 1e4;

  /** The least weight over the largest, from which a slack constraint can soon become active. */
  private static final double LEAST_SHARE = 1e-3;

  private final Task task;
  private final PrimalStep primal;
  private final List<DualBlock> blocks = new ArrayList<>();

  /** The block of h, if the primal step leaves it out. */
  private final @Nullable DualBlock ofProx;

  private final UnevenLoop proxes;
  private final State current;
  private final State next;
  private final double[] anchor;
  private final double[] anchorProduct;
  private final double modulus;
  private final double firstWeight;

  /** Whether each restart chooses between Halpern's iteration and the relaxed one. */
  private final boolean chooses;

  private double[] scratch;
  private double caution = 1;
  private boolean circles;
  private double path;

  private double residual;
  private double residualAtRestart;
  private double primalResidual;
  private double dualResidual;
  private int steps;
  private int sinceRestart;

  /** Starts the method, which takes any convex problem. */
  public PrimalDual(Task task) {
    Composite problem = task.problem();
    int size = problem.size();
    FourierStep fourier = FourierStep.of(task).orElse(null);
    Optional<Split> byProx = fourier != null ? Optional.of(fourier.split()) : Split.of(problem);
    Split split = byProx.orElseGet(() -> Split.withoutSmooth(problem));
    this.task = task;
    this.modulus = split.curvature;
    OptionalDouble ofMatrix = SampledMatrix.weight(task);
    this.firstWeight = ofMatrix.orElseGet(() -> ProblemScale.of(task).curvature());
    LocalGradient smooth = byProx.isPresent() ? null : new LocalGradient(task, firstWeight);
    this.primal = fourier != null ? fourier : new ProximalStep(task, split, smooth);
    this.circles = primal.mayReflect();
    // A sampled matrix always circles, and only seems to run straight while its rank builds up.
    this.chooses = circles && ofMatrix.isEmpty();
    addBlocks(split.terms);
    this.ofProx =
        fourier == null || Composite.isZero(problem.h(), size)
            ? null
            : new DualBlock(new Composite.Term(BoundMap.identity(size), problem.h()), 1);
    if (ofProx != null) {
      blocks.add(ofProx);
    }
    for (DualBlock block : blocks) {
      block.weight = firstWeight / blocks.size();
      if (fourier != null) {
        fourier.add(block);
      }
    }
    this.proxes = new UnevenLoop(blocks.size(), i -> blocks.get(i).ascend());
    this.current = new State(size);
    this.next = new State(size);
    this.anchor = new double[size];
    this.anchorProduct = new double[size];
    this.scratch = new double[size];
    Vectors.copy(smooth != null ? smooth.start() : task.start().x(), next.x);
    double[] duals = stackedDuals();
    task.start().stackDuals(duals, 0);
    for (int i = 0, at = 0; i < blocks.size(); at += blocks.get(i++).map.outputs()) {
      blocks.get(i).startAt(duals, at);
    }
    multiplyDuals();
    restart();
  }

  private void addBlocks(List<Composite.Term> terms) {
    if (terms.isEmpty()) {
      int size = task.problem().size();
      blocks.add(
          new DualBlock(
              new Composite.Term(BoundMap.identity(size), Prox.zero().kernel(new long[] {size})),
              1));
    } else if (terms.size() > MOST_BLOCKS) {
      BoundMap stack = BoundMap.stack(terms.stream().map(Composite.Term::map).toList());
      blocks.add(new DualBlock(new Composite.Term(stack, TermStack.sum(terms)), 1));
    } else {
      // A block's own step makes up for any one factor on its map, which would only cost passes.
      Equilibration scaling = task.scaling();
      for (int i = 0; i < terms.size(); i++) {
        Optional<Composite.Term> written =
            i < task.problem().terms().size() ? scaling.writtenIfUniform(i) : Optional.empty();
        blocks.add(
            new DualBlock(
                written.orElse(terms.get(i)), written.isPresent() ? scaling.rows(i)[0] : 1));
      }
    }
  }

  private double[] stackedDuals() {
    return new double[blocks.stream().mapToInt(block -> block.map.outputs()).sum()];
  }

  @Override
  public void step() {
    advance();
    steps++;
    sinceRestart++;
    boolean ends = sinceRestart >= Math.max(4, 0.3 * steps);
    if (circles || ends || sinceRestart % STRIDE == 1) {
      double before = residual;
      if (!measure()) {
        task.counter().backtracked();
        restart();
        return;
      }
      residualAtRestart = sinceRestart == 1 ? residual : residualAtRestart;
      ends |=
          sinceRestart >= 4
              && (residual <= 0.2 * residualAtRestart
                  || (residual <= 0.8 * residualAtRestart && residual > before));
    }
    path += residual;
    if (ends) {
      rebalance();
      restart();
      return;
    }
    Mixture mixture =
        !primal.mayReflect() ? PLAIN : circles ? Mixture.halpern(sinceRestart) : RELAXED;
    mixture.apply(current.x, next.x, anchor);
    mixture.apply(current.adjointProduct, next.adjointProduct, anchorProduct);
    for (DualBlock block : blocks) {
      block.mix(mixture);
    }
    if (modulus > 0 && !circles) {
      double factor = 1 + GROWTH * modulus / primal.inverseStep();
      blocks.forEach(block -> block.weight *= factor);
      primal.reweigh(blocks, caution);
    }
  }

  /** Sets next = T(current). */
  private void advance() {
    primal.take(current.x, current.adjointProduct, scratch);
    double[] old = next.x;
    next.x = scratch;
    scratch = old;
    Vectors.combine(2, next.x, -1, current.x, scratch);
    for (DualBlock block : blocks) {
      block.multiply(scratch);
    }
    proxes.run();
    multiplyDuals();
  }

  private void multiplyDuals() {
    blocks.get(0).adjoint(next.adjointProduct);
    for (int i = 1; i < blocks.size(); i++) {
      blocks.get(i).adjoint(scratch);
      Vectors.addScaled(next.adjointProduct, 1, scratch, next.adjointProduct);
    }
    if (!Vectors.isFinite(next.adjointProduct)) {
      blocks.forEach(DualBlock::requireFinite);
      Breakdown.unlessFinite(next.adjointProduct, "a map's adjoint");
    }
  }

  /**
   * Sets ‖u − Tu‖ in the norm in which T is firmly nonexpansive, and the two relative residuals. If
   * the step shows that to be no norm, it shortens τ and returns false.
   */
  private boolean measure() {
    double cross = 0;
    double square = 0;
    double[] x = next.x;
    double[] product = next.adjointProduct;
    for (int j = 0; j < x.length; j++) {
      double move = x[j] - current.x[j];
      cross += move * (product[j] - current.adjointProduct[j]);
      square += move * move;
    }
    double dx = Math.sqrt(square);
    double ofPrimal = primal.squaredLength(dx);

    double ofDuals = 0;
    double violation = 0;
    double dualSize = 0;
    for (DualBlock block : blocks) {
      double moved = Breakdown.unlessFinite(block.moved(), "the prox of a term");
      ofDuals += moved / block.weight * moved;
      violation = Math.hypot(violation, moved / block.weight);
      dualSize = Math.hypot(dualSize, block.size());
    }
    double size = Vectors.norm(x);
    residual = Math.sqrt(Math.max(0, ofPrimal + ofDuals - 2 * cross));
    primalResidual = IterationStatistics.relative(violation, size);
    dualResidual =
        IterationStatistics.relative(
            primal.inverseStep() * dx, Math.max(dualSize, firstWeight * size));
    // By Cauchy and Schwarz, cross² ≤ ofPrimal · ofDuals if P ⪰ Σ σᵢBᵢᵀBᵢ.
    double needed = ofDuals > 0 ? cross / ofDuals * cross : 0;
    if (needed > ofPrimal && Math.min(primalResidual, dualResidual) > 1e-9) {
      caution *= Math.max(1.1, Math.min(needed / Math.abs(ofPrimal), 2));
      return false;
    }
    return true;
  }

  private void rebalance() {
    double dx = Vectors.distance(next.x, anchor);
    double size = Vectors.norm(next.x);
    double travelled = 0;
    double largest = 0;
    boolean straight = !circles && primal.mayReflect();
    double[] ratios = straight ? residualRatios() : new double[blocks.size()];
    double most =
        straight ? IMBALANCE * Arrays.stream(ratios).max().orElseThrow() : Double.POSITIVE_INFINITY;
    for (int i = 0; i < ratios.length; i++) {
      DualBlock block = blocks.get(i);
      double dz = block.travelled();
      double length = primal.lengthFor(block, anchor, next.x, dx);
      travelled += block.weight * length * length + dz / block.weight * dz;
      double factor =
          Math.sqrt(Math.max(ratios[i] / IMBALANCE, Math.min(dz / length / block.weight, most)));
      block.weight *= Double.isNaN(factor) ? 1 : Math.max(0.25, Math.min(factor, 4));
      double balance = block.size() / size;
      balance = balance > 0 && Double.isFinite(balance) ? balance : firstWeight;
      block.weight =
          Math.max(
              Math.min(balance, firstWeight) / WEIGHT_RANGE,
              Math.min(block.weight, Math.max(balance, firstWeight) * WEIGHT_RANGE));
      largest = Math.max(largest, block.weight);
    }
    for (DualBlock block : blocks) {
      block.weight = Math.max(block.weight, LEAST_SHARE * largest);
    }
    if (chooses) {
      circles = Math.sqrt(travelled) < (circles ? STRAIGHT : CIRCLING * RELAXED.forward()) * path;
    }
  }

  /**
   * Returns each block's residual over that of stationarity, both relative to what must cancel in
   * them.
   */
  private double[] residualRatios() {
    double gradient = 0;
    for (DualBlock block : blocks) {
      block.adjoint(scratch);
      // Bᵀz itself vanishes at the optimum if there is nothing to balance it.
      gradient = Math.max(gradient, Math.max(Vectors.norm(scratch), 1e-2 * block.size()));
    }
    double relative = primal.stationarity(Vectors.distance(next.x, current.x)) / gradient;
    return blocks.stream().mapToDouble(block -> block.violation() / relative).toArray();
  }

  /** Sets u₀ = u = Tu, and takes up the weights. */
  private void restart() {
    Vectors.copy(next.x, current.x);
    Vectors.copy(next.x, anchor);
    Vectors.copy(next.adjointProduct, current.adjointProduct);
    Vectors.copy(next.adjointProduct, anchorProduct);
    blocks.forEach(DualBlock::restart);
    primal.reweigh(blocks, caution);
    sinceRestart = 0;
    path = 0;
  }

  @Override
  public double movement() {
    return Math.max(primalResidual, dualResidual);
  }

  @Override
  public void propose(Candidate candidate) {
    if (ofProx != null && steps > 0) {
      ofProx.nearest(candidate.x());
    } else {
      Vectors.copy(next.x, candidate.x());
    }
    double[] duals = stackedDuals();
    for (int i = 0, at = 0; i < blocks.size(); at += blocks.get(i++).map.outputs()) {
      blocks.get(i).propose(duals, at);
    }
    candidate.setDuals(duals, 0);
  }

  @Override
  public double[] iterate() {
    return next.x;
  }

  @Override
  public IterationStatistics statistics() {
    return new IterationStatistics(
        task.problem().objective(next.x), primal.inverseStep(), primalResidual, dualResidual);
  }

  @Override
  public Route route() {
    return Route.DIRECT;
  }

  @Override
  public Algorithm algorithm() {
    return Algorithm.PRIMAL_DUAL;
  }
}
