package org.tfocs.internal.workingset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.Columns;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.SmoothKernel;
import org.tfocs.internal.problem.AugmentedLoss;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.ProblemScale;
import org.tfocs.internal.problem.Task;
import org.tfocs.internal.problem.TermStack;
import org.tfocs.ops.internal.calculus.KernelRules;
import org.tfocs.ops.internal.linalg.MapColumns;

/**
 * The method of multipliers that takes a problem's terms into its loss, so that working sets see a
 * problem without terms on the stacked columns of all the maps.
 */
final class Multipliers {
  /** A map without stored columns has its rows taken by products, if they are this few. */
  private static final int FEW_ROWS = 64;

  private static final double FALL = 0.3;
  private static final double INNER_ACCURACY = 0.1;

  /** The rounds in one solve, if it is loose and if it is tight. */
  private static final int FEW_ROUNDS = 2;

  private static final int MOST_ROUNDS = 20;

  /** A round is slow unless it shrinks the residual by this factor. */
  private static final double SHRINKAGE = 2;

  private static final double GROWTH = 3;

  /** Beyond this growth the terms' curvature would hold the accelerated method up. */
  private static final double MOST_GROWTH = 1e4;

  /** The certificate judges a constraint by its own level, which is commonly this share of Bx. */
  private static final double LEVEL = 0.1;

  /** The problem without terms. */
  final Composite problem;

  /** The columns of its map. */
  final Columns columns;

  private final AugmentedLoss loss;

  /** The norm of Bx for a typical x of norm 1. */
  private final double gain;

  private final double greatestRho;

  private @Nullable WorkingSet last;
  private int rises;
  private int roundsLeft;
  private double opening;
  private double lastResidual = Double.POSITIVE_INFINITY;

  private Multipliers(Task task, SmoothKernel f, List<BoundMap> maps, double firstRho) {
    Composite whole = task.problem();
    int[] heights = maps.stream().mapToInt(BoundMap::outputs).toArray();
    greatestRho = MOST_GROWTH * firstRho;
    loss =
        new AugmentedLoss(
            f, heights[0], new TermStack(whole.terms()), task.start(), firstRho, false);
    problem = new Composite(loss, BoundMap.stack(maps), whole.h(), List.of());
    columns = KernelRules.stacked(maps.stream().map(Multipliers::columnsOf).toList(), heights);
    gain =
        Math.sqrt(
            IntStream.range(0, whole.terms().size())
                    .mapToDouble(i -> Math.pow(task.scaling().rowNorm(i), 2) * heights[i + 1])
                    .sum()
                / whole.size());
  }

  /**
   * Takes in the terms, if they have fewer rows than x has entries, and the columns of all the maps
   * can be read, and h has sparse minimizers. A linear program is left to the methods that end on a
   * vertex.
   */
  static Optional<Multipliers> of(Task task) {
    Composite problem = task.problem();
    boolean linear = problem.isLinear();
    List<BoundMap> maps =
        new ArrayList<>(problem.terms().stream().map(Composite.Term::map).toList());
    boolean fits =
        maps.stream().mapToLong(BoundMap::outputs).sum() < problem.size()
            && maps.stream().allMatch(map -> map.columns().isPresent() || map.outputs() <= FEW_ROWS)
            && (linear
                ? problem.terms().stream().anyMatch(term -> term.g().separable().isEmpty())
                : WorkingSetMethod.isWorthCopying(problem.a()));
    ProblemScale scale = fits ? ProblemScale.of(task) : null;
    if (scale == null
        || !Sparsity.isPromotedBy(
            problem.h(), problem.size(), scale.length(), scale.gradientScale())) {
      return Optional.empty();
    }
    // A linear f needs one row, its gradient.
    maps.add(
        0, linear ? BoundMap.ofRow(problem.gradient(new double[problem.size()])) : problem.a());
    SmoothKernel f = linear ? KernelRules.linear(new double[] {1}) : problem.f();
    return Optional.of(new Multipliers(task, f, maps, scale.curvature()));
  }

  private static Columns columnsOf(BoundMap map) {
    if (map.columns().isPresent()) {
      return map.columns().get();
    }
    double[] rows = MapColumns.flatRows(map, map.outputs(), map.inputs());
    return which ->
        Arrays.stream(which)
            .mapToObj(
                j ->
                    Column.dense(
                        IntStream.range(0, map.outputs())
                            .mapToDouble(i -> rows[i * map.inputs() + j])
                            .toArray()))
            .toArray(Column[]::new);
  }

  /**
   * Returns whether the gradient map has fallen since the round began and is small beside the step
   * that z would take, or else is far under what is enough.
   */
  boolean isRoundOver(double movement, double enough, double[] lossGradient) {
    opening = opening > 0 ? opening : movement;
    return movement
        <= Math.max(
            1e-3 * enough, Math.min(FALL * opening, INNER_ACCURACY * loss.dualStep(lossGradient)));
  }

  /** Returns the terms' residual relative to the size of Bx, at an x of this norm. */
  double residual(double[] lossGradient, double length) {
    double miss = loss.dualStep(lossGradient) / loss.rho();
    return miss == 0 ? 0 : miss / Math.max(miss, LEVEL * gain * length);
  }

  /**
   * Moves z, and raises ρ if the round was slow. A set that lacks columns slows the rounds whatever
   * ρ is, so it rises only a little between two looks at the whole gradient. Returns false, and
   * moves nothing, when the solve has had its rounds.
   */
  boolean advance(double[] lossGradient) {
    if (roundsLeft-- <= 0) {
      return false;
    }
    double rho = loss.rho();
    double residual = loss.dualStep(lossGradient) / rho;
    if (residual > lastResidual / SHRINKAGE) {
      rho = rises > 0 ? Math.min(GROWTH * rho, greatestRho) : rho;
      roundsLeft = rises-- > 0 ? roundsLeft : 0;
    }
    lastResidual = residual;
    opening = 0;
    loss.advance(lossGradient, rho);
    return true;
  }

  /** Returns whether ρ is under its bound. */
  boolean canGrow() {
    return loss.rho() < greatestRho;
  }

  /** Begins the rounds of a solve on a set, which may be the same as before. */
  void begin(WorkingSet set, boolean isTight) {
    boolean isNew = !set.equals(last);
    last = set;
    lastResidual = isNew ? Double.POSITIVE_INFINITY : lastResidual;
    rises = isNew ? 1 : 2;
    roundsLeft = isTight ? MOST_ROUNDS : FEW_ROUNDS;
    opening = 0;
  }

  /** Gives a candidate the duals in the loss's gradient. */
  void propose(double[] lossGradient, Candidate candidate) {
    loss.propose(lossGradient, candidate);
  }
}
