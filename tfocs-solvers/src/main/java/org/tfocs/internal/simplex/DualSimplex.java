package org.tfocs.internal.simplex;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.Route;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.method.IterationStatistics;
import org.tfocs.internal.method.Shortcut;
import org.tfocs.internal.method.SuspectedRay;
import org.tfocs.internal.problem.BoundMap;
import org.tfocs.internal.problem.Candidate;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.Task;

/**
 * The dual simplex method for piecewise linear {@link PiecewiseCosts} on x and w = Bx + c, with
 * steepest-edge pricing (Forrest and Goldfarb 1992) and a long-step ratio test. It works on the
 * rows and columns that are active, so a sparse answer costs few of either, and B is never formed.
 *
 * <p>Every variable has a dual value: z for w, and −Bᵀz for x. A nonbasic variable sits on a
 * breakpoint with its dual between the slopes there. A basic one has the slope of one piece as its
 * dual, and is feasible if it lies on that piece. Each pivot makes the most infeasible basic
 * variable nonbasic, and moves its dual until that of another variable reaches a slope, which then
 * enters the basis.
 */
public final class DualSimplex implements Shortcut {
  /** The largest basis; beyond it a first-order method is quicker. */
  private static final int LARGEST_BASIS = 2000;

  /** With no more rows, or columns, than this, so few products are needed that any map will do. */
  private static final int SMALL = 500;

  private static final long LINE_ENTRIES = 40_000_000;

  /** A rate under this share of its terms may be the rounding error of a dependent column. */
  private static final double LEAST_PIVOT = 1e-10;

  /** Where x would start at infinity, it starts this many times as far out as the data. */
  private static final double FAR = 1e6;

  /** The time of a multiply-add on a dense line, over that of one with an indirect address. */
  private static final double DENSE_SHARE = 0.35;

  private final Task task;
  private final BoundMap map;
  private final PiecewiseCosts costs;
  private Basis basis;
  private final int n;
  private final int limit;

  private final double[] value;
  private final double[] dual;

  /** For a basic variable the ends of its piece; for a nonbasic one the slopes on its two sides. */
  private final double[] from;

  private final double[] to;

  /** The squared norm of each basic variable's row of the basis inverse. */
  private final double[] edgeWeight;

  private final double[] x;
  private final double[] rates;
  private final double[] supportChange;
  private final double[] rowChange;
  private final double[] supportOverlap;
  private final double[] rowOverlap;
  private final int[] candidates;
  private final double[] candidateRates;
  private final double[] candidateRoom;
  private final double columnSize;
  private final double dualSlack;

  private double scale;
  private double slack = 1e-11;
  private double far = Double.POSITIVE_INFINITY;
  private long pivotsLeft;
  private int refusals;
  private int reinversions;
  private boolean fresh;
  private boolean finished;
  private boolean givenUp;
  private @Nullable SuspectedRay ray;
  private int rays;
  private double flops;

  private DualSimplex(Task task, PiecewiseCosts costs, LastBasis path) {
    this.map = costs.map;
    int m = map.outputs();
    this.task = task;
    this.costs = costs;
    this.n = map.inputs();
    this.limit = largestBasis(n, m);
    this.basis = new Basis(map, limit);
    this.value = new double[n + m];
    this.dual = new double[n + m];
    this.from = new double[n + m];
    this.to = new double[n + m];
    this.edgeWeight = Vectors.filled(n + m, 1);
    this.x = new double[n];
    this.rates = new double[n];
    this.supportChange = new double[limit + 1];
    this.supportOverlap = new double[limit + 1];
    this.rowChange = new double[m];
    this.rowOverlap = new double[m];
    this.candidates = new int[n + limit];
    this.candidateRates = new double[n + limit];
    this.candidateRoom = new double[n + limit];
    double rowNorm = 0;
    for (int i = 0; i < task.problem().terms().size(); i++) {
      rowNorm = Math.max(rowNorm, task.scaling().rowNorm(i));
    }
    this.columnSize = rowNorm / Math.sqrt(n);
    this.pivotsLeft = 1000 + 40L * limit + m;
    DualSimplex earlier = path.replace(this, map);
    this.dualSlack = earlier != null && resume(earlier) ? earlier.dualSlack : 1e-12 * begin();
  }

  /**
   * Takes over the optimal basis of a problem with the same matrix and slopes, and returns whether
   * it could. Each nonbasic variable moves with its breakpoint, so every dual stays feasible.
   */
  private boolean resume(DualSimplex earlier) {
    if (!earlier.finished
        || earlier.givenUp
        || Double.isFinite(earlier.far)
        || !costs.hasSlopesOf(earlier.costs)) {
      return false;
    }
    Basis taken = earlier.basis;
    Vectors.copy(earlier.dual, dual);
    Vectors.copy(earlier.edgeWeight, edgeWeight);
    for (int v = 0; v < value.length; v++) {
      if (taken.isBasic(v)) {
        value[v] = earlier.value[v];
        from[v] = costs.end(v, dual[v], -1);
        to[v] = costs.end(v, dual[v], 1);
      } else {
        makeNonbasic(v, costs.breakpointLike(v, earlier.costs, earlier.value[v], dual[v]));
      }
    }
    basis = taken.on(map);
    refreshValues();
    fresh = true;
    return true;
  }

  /**
   * Starts the method, if the problem is piecewise linear and its maps are stored or small.
   *
   * @param isAffordable hears the multiply-adds that bringing the equations into the basis will
   *     take
   */
  public static Optional<DualSimplex> start(
      Task task, LastBasis path, DoublePredicate isAffordable) {
    List<BoundMap> maps = task.problem().terms().stream().map(Composite.Term::map).toList();
    int n = task.problem().size();
    int m = maps.stream().mapToInt(BoundMap::outputs).sum();
    if (maps.isEmpty()
        || !(Math.min(m, n) <= SMALL || maps.stream().allMatch(BoundMap::isExplicit))) {
      return Optional.empty();
    }
    return PiecewiseCosts.of(task.problem())
        .filter(
            costs -> {
              int basis = Math.min(costs.equations(), n);
              return basis < largestBasis(n, m)
                  && isAffordable.test(basis * pivotFlops(basis, n, m));
            })
        .map(costs -> new DualSimplex(task, costs, path));
  }

  private static int largestBasis(int n, int m) {
    return (int) Math.min(Math.min(n, m) + 1, Math.min(LARGEST_BASIS, LINE_ENTRIES / (n + m)));
  }

  private static double pivotFlops(double basis, double n, double m) {
    return DENSE_SHARE * basis * (n + 2 * m + 4 * basis) + 6 * (n + m);
  }

  /** Returns the multiply-adds so far, beside the products with the maps. */
  public double flops() {
    return flops;
  }

  @Override
  public Optional<SuspectedRay> ray() {
    return Optional.ofNullable(ray);
  }

  /**
   * Makes every row basic, at the dual nearest 0, and all of x nonbasic. Returns the size of the
   * slopes.
   */
  private double begin() {
    double slopes = 0;
    double data =
        Arrays.stream(map.offset()).map(Math::abs).filter(c -> c < costs.vast).max().orElse(0);
    for (int v = 0; v < value.length; v++) {
      for (int side = -1; side <= 1; side += 2) {
        double slope = costs.slope(v, costs.kink[v], side);
        double bound = costs.next(v, costs.kink[v], side);
        slopes = Double.isFinite(slope) ? Math.max(slopes, Math.abs(slope)) : slopes;
        data = Math.abs(bound) < costs.vast ? Math.max(data, Math.abs(bound)) : data;
      }
      data = Math.abs(costs.kink[v]) < costs.vast ? Math.max(data, Math.abs(costs.kink[v])) : data;
    }
    for (int v = n; v < value.length; v++) {
      double least = costs.slope(v, Double.NEGATIVE_INFINITY, 1);
      double most = costs.slope(v, Double.POSITIVE_INFINITY, -1);
      dual[v] = Double.isInfinite(costs.lower[v]) ? Math.max(0, least) : 0;
      dual[v] = Double.isInfinite(costs.upper[v]) ? Math.min(dual[v], most) : dual[v];
      from[v] = costs.end(v, dual[v], -1);
      to[v] = costs.end(v, dual[v], 1);
    }
    refreshDuals();
    for (int j = 0; j < n; j++) {
      double at =
          Math.max(costs.end(j, dual[j], -1), Math.min(costs.kink[j], costs.end(j, dual[j], 1)));
      if (Double.isInfinite(at)) {
        far = FAR * (data > 0 ? data : 1);
        at = Math.copySign(far, at);
        (at > 0 ? costs.upper : costs.lower)[j] = at;
      }
      makeNonbasic(j, at);
    }
    refreshValues();
    return slopes;
  }

  private void makeNonbasic(int v, double at) {
    value[v] = at;
    from[v] = costs.slope(v, at, -1);
    to[v] = costs.slope(v, at, 1);
  }

  /** Puts a variable on the piece that leaves a breakpoint on one side. */
  private void makeBasic(int v, double at, int side) {
    dual[v] = costs.slope(v, at, side);
    from[v] = costs.end(v, dual[v], -1);
    to[v] = costs.end(v, dual[v], 1);
  }

  @Override
  public void step() {
    ray = null;
    flops += pivotFlops(basis.size(), n, rowChange.length);
    int leaving = mostInfeasible();
    if (leaving < 0 && !fresh) {
      refreshValues();
      refreshDuals();
      fresh = true;
      leaving = mostInfeasible();
    }
    finished = leaving < 0;
    if (!finished) {
      fresh = false;
      pivot(leaving);
      givenUp |= --pivotsLeft <= 0 || basis.size() >= limit;
    }
  }

  private int mostInfeasible() {
    int farthest = -1;
    double worst = square(slack * scale);
    for (int k = -basis.size(); k < rowChange.length; k++) {
      int v = k < 0 ? basis.support(-1 - k) : n + k;
      double off = Math.max(from[v] - value[v], value[v] - to[v]);
      if (off > 0 && off * off > worst * edgeWeight[v] && basis.isBasic(v)) {
        worst = off * off / edgeWeight[v];
        farthest = v;
      }
    }
    return farthest;
  }

  private void pivot(int leaving) {
    int side = value[leaving] > to[leaving] ? 1 : -1;
    double target = side > 0 ? to[leaving] : from[leaving];
    edgeWeight[leaving] = basis.rates(leaving, rates);
    int count =
        findCandidates(
            side,
            LEAST_PIVOT * columnSize * Math.sqrt(edgeWeight[leaving]),
            LEAST_PIVOT / 100 * Math.sqrt(edgeWeight[leaving]));

    double ownRoom = side * (costs.slope(leaving, target, side) - dual[leaving]);
    double off = side * (value[leaving] - target);
    double step = 0;
    boolean flipped = false;
    int chosen;
    while ((chosen = nextCandidate(count, ownRoom)) >= 0) {
      int v = candidates[chosen];
      int way = candidateRates[chosen] > 0 ? 1 : -1;
      double rate = Math.abs(candidateRates[chosen]);
      double next = costs.next(v, value[v], way);
      step = Math.max(step, candidateRoom[chosen] / rate);
      off -= rate * Math.abs(next - value[v]);
      if (!(off > slack * scale)) {
        break;
      }
      // Crossing the candidate's whole piece still leaves the leaving variable off its own.
      makeNonbasic(v, next);
      candidateRoom[chosen] = way * ((way > 0 ? to[v] : from[v]) - dual[v]);
      flipped = true;
    }
    if (chosen < 0 && ownRoom == Double.POSITIVE_INFINITY) {
      // The constraints are infeasible, or the inverse has decayed.
      ray = unboundedDual(leaving, side);
      givenUp |= ++rays >= 3;
      recover();
      return;
    }
    moveDuals(leaving, side * (chosen < 0 ? ownRoom : step));
    if (flipped) {
      // Between pivots the values need no more digits than the pivots leave them.
      solveForValues(1);
    }
    if (chosen < 0) {
      makeBasic(leaving, target, side);
    } else {
      exchange(
          leaving,
          target,
          candidates[chosen],
          -side * candidateRates[chosen],
          candidateRates[chosen] > 0 ? 1 : -1);
    }
  }

  /** Returns how z moves with the leaving variable's dual, which nothing stops. */
  private SuspectedRay unboundedDual(int leaving, int side) {
    double[] direction = new double[rowChange.length];
    for (int r = 0; r < basis.size(); r++) {
      direction[basis.active(r) - n] = -side * basis.rowRate(r);
    }
    if (leaving >= n) {
      direction[leaving - n] = side;
    }
    return new SuspectedRay(direction, true);
  }

  /** Lists the nonbasic variables whose duals move towards a slope, with their rates and room. */
  private int findCandidates(int side, double leastRate, double leastRowRate) {
    int count = 0;
    for (int k = -basis.size(); k < n; k++) {
      int v = k < 0 ? basis.active(-1 - k) : k;
      double rate = -side * (k < 0 ? basis.rowRate(-1 - k) : rates[k]);
      double room = rate > 0 ? to[v] - dual[v] : dual[v] - from[v];
      if (Math.abs(rate) > (k < 0 ? leastRowRate : leastRate)
          && room < Double.POSITIVE_INFINITY
          && !basis.isBasic(v)) {
        candidates[count] = v;
        candidateRates[count] = rate;
        candidateRoom[count++] = room;
      }
    }
    return count;
  }

  /**
   * Harris's test: of the candidates that tie for first, within the slack, the one of largest rate.
   */
  private int nextCandidate(int count, double ownRoom) {
    double bound = Double.POSITIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      double rate = Math.abs(candidateRates[k]);
      double room = candidateRoom[k] + dualSlack;
      if (room < bound * rate) {
        bound = Math.max(room, 0) / rate;
      }
    }
    int best = -1;
    double bestRate = 0;
    for (int k = 0; k < count && bound < ownRoom; k++) {
      double rate = Math.abs(candidateRates[k]);
      if (candidateRoom[k] <= bound * rate * (1 + 1e-15) && rate > bestRate) {
        best = k;
        bestRate = rate;
      }
    }
    return best;
  }

  private void moveDuals(int leaving, double change) {
    double own = dual[leaving] + change;
    for (int s = 0; s < basis.size(); s++) {
      rates[basis.support(s)] = 0;
      dual[basis.active(s)] -= change * basis.rowRate(s);
    }
    for (int j = 0; j < n; j++) {
      dual[j] -= change * rates[j];
    }
    dual[leaving] = own;
  }

  private void exchange(int leaving, double target, int entering, double pivot, int way) {
    basis.response(entering, supportChange, rowChange);
    basis.overlaps(supportOverlap, rowOverlap);
    double move = (target - value[leaving]) / pivot;
    double leavingEdge = edgeWeight[leaving];
    double byColumn = leaving >= n ? rowChange[leaving - n] : 0;
    for (int s = 0; s < basis.size(); s++) {
      int v = basis.support(s);
      byColumn = v == leaving ? supportChange[s] : byColumn;
      value[v] += move * supportChange[s];
      edgeWeight[v] =
          newEdge(edgeWeight[v], supportChange[s] / pivot, supportOverlap[s], leavingEdge, 1e-4);
      rowChange[basis.active(s) - n] = 0;
    }
    for (int i = 0; i < rowChange.length; i++) {
      value[n + i] += move * rowChange[i];
      edgeWeight[n + i] =
          newEdge(edgeWeight[n + i], rowChange[i] / pivot, rowOverlap[i], leavingEdge, 1);
    }
    makeBasic(entering, value[entering], way);
    value[entering] += move;
    edgeWeight[entering] = leavingEdge / square(pivot);
    makeNonbasic(leaving, target);
    basis.exchange(leaving, entering, supportChange, pivot);
    // The pivot was got both from its row and from its column; if they differ, the inverse has
    // decayed.
    if (!(Math.abs(byColumn - pivot) <= 1e-7 * Math.abs(pivot))) {
      recover();
    }
  }

  private static double newEdge(
      double edgeWeight, double ratio, double overlap, double other, double least) {
    double updated = edgeWeight + ratio * (ratio * other - 2 * overlap);
    return updated > least ? updated : least;
  }

  private void recover() {
    if (++reinversions > 10 || !basis.reinvert()) {
      givenUp = true;
    } else {
      refreshValues();
      refreshDuals();
    }
  }

  /** Works the basic variables out afresh from the nonbasic ones, by iterative refinement. */
  private void refreshValues() {
    solveForValues(2);
  }

  private void solveForValues(int rounds) {
    System.arraycopy(value, 0, x, 0, n);
    map.apply(x, rowChange);
    for (int round = 0; round < rounds && basis.size() > 0; round++) {
      for (int r = 0; r < basis.size(); r++) {
        supportOverlap[r] = value[basis.active(r)] - rowChange[basis.active(r) - n];
      }
      basis.solve(supportOverlap, supportChange);
      for (int s = 0; s < basis.size(); s++) {
        x[basis.support(s)] += supportChange[s];
      }
      map.apply(x, rowChange);
    }
    System.arraycopy(x, 0, value, 0, n);
    scale = columnSize * Vectors.norm(x);
    for (int i = 0; i < rowChange.length; i++) {
      value[n + i] = basis.isBasic(n + i) ? rowChange[i] : value[n + i];
      // A slack row's offset may be vast, and says nothing of the errors that matter.
      boolean counts =
          !basis.isBasic(n + i) || rowChange[i] < from[n + i] || rowChange[i] > to[n + i];
      scale = counts ? Math.max(scale, Math.abs(map.offset()[i])) : scale;
    }
  }

  /** Works the nonbasic variables' duals out afresh from the basic ones', likewise. */
  private void refreshDuals() {
    double[] z = rowOverlap;
    System.arraycopy(dual, n, z, 0, z.length);
    map.adjoint(z, rates);
    for (int round = 0; round < 2 && basis.size() > 0; round++) {
      for (int s = 0; s < basis.size(); s++) {
        supportOverlap[s] = -dual[basis.support(s)] - rates[basis.support(s)];
      }
      basis.solveTransposed(supportOverlap, supportChange);
      for (int r = 0; r < basis.size(); r++) {
        z[basis.active(r) - n] += supportChange[r];
      }
      map.adjoint(z, rates);
    }
    System.arraycopy(z, 0, dual, n, z.length);
    for (int j = 0; j < n; j++) {
      dual[j] = basis.isBasic(j) ? dual[j] : -rates[j];
    }
  }

  private static double square(double a) {
    return a * a;
  }

  @Override
  public double movement() {
    return finished ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public void refused(double shortfall) {
    slack /= 100;
    givenUp |= ++refusals >= 2;
    recover();
  }

  @Override
  public boolean hasGivenUp() {
    return givenUp;
  }

  @Override
  public void propose(Candidate candidate) {
    if (Vectors.maxAbs(fromOrigin()) >= far / 2 || !Vectors.isFinite(x)) {
      candidate.setWhereSizesAgree(task.start());
      task.problem().h().prox(candidate.x(), Composite.TINY_STEP, candidate.x());
      return;
    }
    Vectors.addScaled(x, 1, costs.origin, candidate.x());
    double[] z = Arrays.copyOfRange(dual, n, dual.length);
    for (int r = 0; r < basis.size(); r++) {
      int v = basis.active(r);
      z[v - n] = Math.max(from[v], Math.min(dual[v], to[v]));
    }
    candidate.setDuals(z, 0);
  }

  /**
   * Returns x with each basic entry on its piece, and exactly at an end that it is at by rounding.
   */
  private double[] fromOrigin() {
    System.arraycopy(value, 0, x, 0, n);
    for (int s = 0; s < basis.size(); s++) {
      int j = basis.support(s);
      double rounding = 1e-14 * scale * Math.sqrt(edgeWeight[j]);
      x[j] = x[j] <= from[j] + rounding ? from[j] : x[j] >= to[j] - rounding ? to[j] : x[j];
    }
    return x;
  }

  @Override
  public double[] iterate() {
    Vectors.addScaled(fromOrigin(), 1, costs.origin, x);
    return x;
  }

  @Override
  public IterationStatistics statistics() {
    return IterationStatistics.of(task.problem().objective(iterate()));
  }

  @Override
  public Route route() {
    return Route.ACTIVE_SET;
  }

  @Override
  public Algorithm algorithm() {
    return Algorithm.AUTO;
  }
}
