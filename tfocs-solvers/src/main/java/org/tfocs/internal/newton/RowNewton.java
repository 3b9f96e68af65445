package org.tfocs.internal.newton;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.Route;
import org.tfocs.api.Columns;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.PiecewiseQuadratic;
import org.tfocs.api.Separable;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Shortcut;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.RandomProbes;
import org.tfocs.internal.problem.Task;
import org.tfocs.ops.internal.calculus.KernelRules;
import org.tfocs.ops.internal.linalg.Cost;
import org.tfocs.ops.internal.linalg.DenseCholesky;
import org.tfocs.ops.internal.linalg.MapColumns;

/**
 * Newton steps on the rows that are at a kink, for a piecewise linear loss of a tall dense matrix,
 * such as the hinge or the pinball. Inside the method of multipliers each row has a narrow
 * quadratic zone about its kink, and only the rows in their zones enter the Hessian. As ρ grows
 * they come down to about one for each column, so a step costs little more than one product.
 */
public final class RowNewton implements Shortcut {
  /**
   * It needs this many rows for each column, and this many entries. Smaller problems end on a
   * vertex.
   */
  private static final int TALL = 8;

  private static final double LEAST_ENTRIES = 2e4;

  /** A round ends when the Newton decrement is this share of the round's own step. */
  private static final double INNER_ACCURACY = 0.2;

  /**
   * ρ grows by this factor in each round, and by its square while over a quarter of the rows are
   * active.
   */
  private static final double GROWTH = 2.5;

  /** The first zones are this share of the mean distance from a kink. */
  private static final double FIRST_ZONE = 0.25;

  /** The share of an active row's curvature that keeps the Hessian definite. */
  private static final double DAMPING = 1e-9;

  private static final double ROUNDING = 1e-13;
  private static final int MOST_ROUNDS = 50;
  private static final int MOST_REFUSALS = 5;

  /** So many searches that find no minimum suggest a ray, which other routes can prove. */
  private static final int MOST_RUNS = 2;

  private final Task task;
  private final BoundMap map;
  private final KinkedRows rows;
  private final ActiveGram gram;
  private final int m;
  private final int n;
  private final double[] x;

  /** The diagonal Hessian of f and h together, and their gradient at 0. */
  private final double[] curvatures;

  private final double[] tilt;

  /** The mean curvature that a row of the terms gives each entry, over ρ. */
  private final double[] metric;

  /** Bᵀu over the terms. */
  private final double[] pull;

  private final double[] gradient;
  private final double[] direction;
  private final double[] onTerms;
  private final double[] onRows;
  private final double[] product;
  private final double[] diagonal;
  private double wantedGap;
  private int activeRows;
  private int steps;
  private int rounds;
  private int refusals;
  private int runs;
  private boolean wantsCheck;
  private @Nullable String failure;

  private RowNewton(
      Task task,
      BoundMap map,
      Columns transpose,
      List<PiecewiseQuadratic> pieces,
      KinkedRows rows) {
    Composite problem = task.problem();
    this.task = task;
    this.map = map;
    this.rows = rows;
    m = map.outputs();
    n = map.inputs();
    x = task.start().x().clone();
    wantedGap = task.options().tolerance();
    PiecewiseQuadratic ofH = pieces.get(pieces.size() - 1);
    double ofF = problem.hessianMultiple().orElseThrow();
    double[] atOrigin = problem.gradient(new double[n]);
    curvatures = IntStream.range(0, n).mapToDouble(j -> ofF + ofH.curvature(j)).toArray();
    tilt =
        IntStream.range(0, n)
            .mapToDouble(j -> atOrigin[j] - ofH.curvature(j) * ofH.kink(j))
            .toArray();
    pull = new double[n];
    gradient = new double[n];
    direction = new double[n];
    product = new double[n];
    diagonal = new double[n];
    onTerms = new double[m];
    onRows = new double[m + n];
    metric = new double[n];
    weigh(transpose);
    gram = new ActiveGram(transpose, m, n, rows.weights);
    task.start().stackDuals(rows.multipliers, 0);
    multiplyAfresh();
    rows.rho = m / (FIRST_ZONE * rows.spread());
    rows.rho = rows.rho > 0 && Double.isFinite(rows.rho) ? rows.rho : 1;
    update();
  }

  /**
   * Starts the method, if f has a Hessian sI, h is piecewise quadratic, and the terms are piecewise
   * linear functions of dense rows, with few constraints among them.
   */
  public static Optional<Shortcut> start(Task task) {
    Composite problem = task.problem();
    List<Composite.Term> terms = problem.terms();
    double n = problem.size();
    double m = terms.stream().mapToDouble(Composite.Term::size).sum();
    if (terms.stream().mapToDouble(Composite.Term::size).filter(size -> size > n).sum() < TALL * n
        || m * n < LEAST_ENTRIES
        || !(problem.hessianMultiple().orElse(-1) >= 0)
        || !DenseCholesky.cost(n).fits(Cost.Budget.SMALL)
        || !problem.h().isConvex()) {
      return Optional.empty();
    }
    List<PiecewiseQuadratic> pieces =
        Stream.concat(terms.stream().map(Composite.Term::g), Stream.of(problem.h()))
            .flatMap(g -> g.separable().flatMap(Separable::pieces).stream())
            .toList();
    if (pieces.size() <= terms.size()
        || !terms.stream().allMatch(term -> term.size() <= n || isDense(term.map()))) {
      return Optional.empty();
    }
    int[] sizes =
        IntStream.concat(
                terms.stream().mapToInt(Composite.Term::size), IntStream.of(problem.size()))
            .toArray();
    KinkedRows rows = new KinkedRows(pieces, sizes);
    boolean isLoss =
        IntStream.range(0, terms.size())
                .allMatch(
                    t ->
                        IntStream.range(0, sizes[t]).allMatch(i -> pieces.get(t).curvature(i) == 0))
            && IntStream.range(0, (int) m).filter(rows::isBounded).count() <= 2 * n
            && IntStream.range(0, (int) m).anyMatch(i -> rows.jump(i) > 0);
    if (!isLoss) {
      return Optional.empty();
    }
    List<Columns> transposes =
        terms.stream()
            .map(term -> MapColumns.of(term.map().transposed(), problem.size(), term.size()))
            .toList();
    BoundMap stack = BoundMap.stack(terms.stream().map(Composite.Term::map).toList());
    return Optional.of(
        new RowNewton(
            task,
            stack,
            KernelRules.sideBySide(transposes, Arrays.copyOf(sizes, terms.size())),
            pieces,
            rows));
  }

  /** Returns whether the rows can be read, and a few of them are at least a tenth full. */
  private static boolean isDense(BoundMap map) {
    int[] sample = IntStream.range(0, 4).map(k -> k * (map.outputs() / 4)).distinct().toArray();
    return map.columns()
        .flatMap(Columns::ofTranspose)
        .filter(
            rows ->
                Arrays.stream(rows.read(sample))
                    .allMatch(row -> 10 * row.values().length >= map.inputs()))
        .isPresent();
  }

  /**
   * A row with a kink has its jump squared as its weight, so that every zone costs the objective
   * alike. A constraint, or an entry of x, weighs as much as all the rows that end up active.
   */
  private void weigh(Columns transpose) {
    Arrays.setAll(onTerms, rows::jump);
    double[] sizes = RandomProbes.termSizes(new SplittableRandom(1), onTerms, n, map::adjoint);
    double mean = Vectors.dot(sizes, sizes) / n;
    Arrays.setAll(metric, j -> (sizes[j] > 0 ? sizes[j] * sizes[j] : mean > 0 ? mean : 1) / m);
    Arrays.setAll(
        rows.weights,
        i -> i < m ? Math.max(Math.pow(rows.jump(i), 2), Double.MIN_NORMAL) : n * metric[i - m]);
    int[] constraints = IntStream.range(0, m).filter(rows::isBounded).toArray();
    Column[] read = transpose.read(constraints);
    for (int k = 0; k < read.length; k++) {
      double[] row = read[k].toDense(n);
      double compliance = IntStream.range(0, n).mapToDouble(j -> row[j] * row[j] / metric[j]).sum();
      rows.weights[constraints[k]] = compliance > 0 ? n / compliance : 1;
    }
  }

  /** Takes w and Bᵀu from the map itself; the steps only add their changes. */
  private void multiplyAfresh() {
    map.apply(x, onTerms);
    System.arraycopy(onTerms, 0, rows.at, 0, m);
    System.arraycopy(x, 0, rows.at, m, n);
    System.arraycopy(rows.slopes, 0, onTerms, 0, m);
    map.adjoint(onTerms, pull);
  }

  /** Few slopes change in a step, so that the product with their change is quick. */
  private void update() {
    rows.update(onRows);
    System.arraycopy(onRows, 0, onTerms, 0, m);
    map.adjoint(onTerms, product);
    Vectors.addScaled(pull, 1, product, pull);
    Arrays.setAll(gradient, j -> tilt[j] + curvatures[j] * x[j] + pull[j] + rows.slopes[m + j]);
  }

  @Override
  public void step() {
    wantsCheck = false;
    if (++steps > 150 + 2 * n || rounds > MOST_ROUNDS) {
      failure = "Its rows did not settle at their kinks.";
    }
    double decrement = solve();
    double energy = rows.dualStepEnergy();
    if (decrement <= INNER_ACCURACY * energy) {
      double size = rows.spread();
      if (rows.gap() > wantedGap * size) {
        nextRound();
        decrement = solve();
      } else if (decrement <= wantedGap * wantedGap * size) {
        wantsCheck = true;
        return;
      }
    }
    double share = decrement > 0 ? search(decrement) : 0;
    if (!(share > 0 && Double.isFinite(share))) {
      wantsCheck = true;
      return;
    }
    Vectors.addScaled(x, share, direction, x);
    Vectors.addScaled(rows.at, share, onRows, rows.at);
    update();
    wantsCheck =
        share * Vectors.norm(direction) <= ROUNDING * Vectors.norm(x)
            && rows.gap() <= wantedGap * rows.spread();
  }

  private void nextRound() {
    rows.nextRound(4 * activeRows > m ? GROWTH * GROWTH : GROWTH);
    rounds++;
    update();
  }

  /**
   * Finds the Newton direction and returns its decrement, which is NaN if the Hessian has no
   * factor.
   */
  private double solve() {
    activeRows = gram.follow(rows.active);

    for (int j = 0; j < n; j++) {
      double own = rows.active[m + j] ? rows.weights[m + j] : 0;
      diagonal[j] =
          curvatures[j]
              + rows.rho * (own + DAMPING * metric[j] + ROUNDING * gram.matrix[j * n + j]);
    }
    Optional<DenseCholesky> solver =
        DenseCholesky.of(
            n, (i, j) -> rows.rho * gram.matrix[i * n + j] + (i == j ? diagonal[j] : 0));
    if (solver.isEmpty()) {
      failure = "Its Newton system had no factor.";
      return Double.NaN;
    }
    Vectors.scale(-1, gradient, direction);
    solver.get().solve(direction);
    return -Vectors.dot(gradient, direction);
  }

  /**
   * Returns the share of the direction at which the slope, which is piecewise linear, is near 0.
   */
  private double search(double decrement) {
    map.forward(direction, onTerms);
    System.arraycopy(onTerms, 0, onRows, 0, m);
    System.arraycopy(direction, 0, onRows, m, n);
    double smooth = 0;
    double curvature = 0;
    for (int j = 0; j < n; j++) {
      smooth += (tilt[j] + curvatures[j] * x[j]) * direction[j];
      curvature += curvatures[j] * direction[j] * direction[j];
    }
    double low = 0;
    double lowSlope = -decrement;
    double high = 1;
    double highSlope = rows.aim(onRows, high) + smooth + high * curvature;
    while (highSlope < -1e-3 * decrement && high < 1e3) {
      low = high;
      lowSlope = highSlope;
      high *= 4;
      highSlope = rows.aim(onRows, high) + smooth + high * curvature;
    }
    if (highSlope < -1e-3 * decrement && ++runs >= MOST_RUNS) {
      failure = "The objective fell as far as it searched.";
    }
    for (int trial = 0; trial < 60 && highSlope > 1e-3 * decrement; trial++) {
      double share =
          trial % 2 == 0
              ? low + (high - low) * lowSlope / (lowSlope - highSlope)
              : low == 0 ? high / 16 : Math.sqrt(low * high);
      double slope = rows.slopeAlong(onRows, share) + smooth + share * curvature;
      if (slope < -1e-3 * decrement) {
        low = share;
        lowSlope = slope;
      } else {
        high = share;
        highSlope = slope;
      }
    }
    return highSlope <= 1e-3 * decrement ? high : low;
  }

  @Override
  public double movement() {
    return wantsCheck ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public void refused(double shortfall) {
    if (++refusals >= MOST_REFUSALS && failure == null) {
      failure = "The certificate kept refusing its answers.";
    }
    wantedGap = Math.min(wantedGap, rows.gap() / rows.spread()) / Math.min(4 * shortfall, 100);
    multiplyAfresh();
    nextRound();
  }

  @Override
  public void propose(Candidate candidate) {
    Arrays.setAll(candidate.x(), j -> rows.nearest(m + j));
    task.problem().h().prox(candidate.x(), Composite.TINY_STEP, candidate.x());
    candidate.setDuals(rows.slopes, 0);
  }

  @Override
  public double[] iterate() {
    return x;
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
    return IterationStatistics.of(task.problem().objective(x));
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
