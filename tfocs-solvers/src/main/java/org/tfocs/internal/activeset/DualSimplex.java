package org.tfocs.internal.activeset;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tfocs.Algorithm;
import org.tfocs.Route;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.BoundMap;
import org.tfocs.internal.Candidate;
import org.tfocs.internal.Composite;
import org.tfocs.internal.Reading;
import org.tfocs.internal.Shortcut;
import org.tfocs.internal.Task;

/**
 * The dual simplex method for piecewise linear {@link Costs} on x and w = Bx + c, with
 * steepest-edge pricing (Forrest and Goldfarb 1992) and a long-step ratio test. It works on the
 * rows and columns that are active, so a sparse answer costs few of either, and B is never formed.
 *
 * <p>Every variable has a price: z for w, and −Bᵀz for x. A held variable sits on a breakpoint with
 * its price between the slopes there. A free one has the slope of one piece as its price, and ought
 * to lie on that piece. Each step holds the free variable that is farthest off its piece, and moves
 * its price until another variable's reaches a slope and is freed.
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

  private final Task task;
  private final BoundMap map;
  private final Costs costs;
  private final Basis basis;
  private final int n;
  private final int limit;

  private final double[] value;
  private final double[] price;

  /** For a free variable the ends of its piece; for a held one the slopes on its two sides. */
  private final double[] from;

  private final double[] to;

  /** The squared norm of each free variable's row of the basis inverse. */
  private final double[] edge;

  private final double[] x;
  private final double[] rates;
  private final double[] supportChange;
  private final double[] rowChange;
  private final double[] supportOverlap;
  private final double[] rowOverlap;
  private final int[] rivals;
  private final double[] rivalRates;
  private final double[] rivalRoom;
  private final double columnSize;
  private final double priceSlack;

  private double scale;
  private double slack = 1e-11;
  private double far = Double.POSITIVE_INFINITY;
  private long pivotsLeft;
  private int refusals;
  private int troubles;
  private boolean fresh;
  private boolean finished;
  private boolean givenUp;

  private DualSimplex(Task task, BoundMap map, Costs costs) {
    int m = map.outputs();
    this.task = task;
    this.map = map;
    this.costs = costs;
    this.n = map.inputs();
    this.limit =
        (int) Math.min(Math.min(n, m) + 1, Math.min(LARGEST_BASIS, LINE_ENTRIES / (n + m)));
    this.basis = new Basis(map, limit);
    this.value = new double[n + m];
    this.price = new double[n + m];
    this.from = new double[n + m];
    this.to = new double[n + m];
    this.edge = Vectors.filled(n + m, 1);
    this.x = new double[n];
    this.rates = new double[n];
    this.supportChange = new double[limit + 1];
    this.supportOverlap = new double[limit + 1];
    this.rowChange = new double[m];
    this.rowOverlap = new double[m];
    this.rivals = new int[n + limit];
    this.rivalRates = new double[n + limit];
    this.rivalRoom = new double[n + limit];
    double rowNorm = 0;
    for (int i = 0; i < task.problem().terms().size(); i++) {
      rowNorm = Math.max(rowNorm, task.scaling().rowNorm(i));
    }
    this.columnSize = rowNorm / Math.sqrt(n);
    this.pivotsLeft = 1000 + 40L * limit + m;
    this.priceSlack = 1e-12 * begin();
  }

  /** Starts the method, if the problem is piecewise linear and its maps are stored or small. */
  public static Optional<Shortcut> start(Task task) {
    List<BoundMap> maps = task.problem().terms().stream().map(Composite.Term::map).toList();
    int rows = maps.stream().mapToInt(BoundMap::outputs).sum();
    boolean small = Math.min(rows, task.problem().size()) <= SMALL;
    if (maps.isEmpty() || !(small || maps.stream().allMatch(BoundMap::isExplicit))) {
      return Optional.empty();
    }
    return Costs.of(task.problem())
        .map(costs -> new DualSimplex(task, BoundMap.stack(maps), costs));
  }

  /**
   * Frees every row, at the price nearest 0, and holds all of x. Returns the size of the slopes.
   */
  private double begin() {
    double slopes = 0;
    double data = Vectors.maxAbs(map.offset());
    for (int v = 0; v < value.length; v++) {
      for (int side = -1; side <= 1; side += 2) {
        double slope = costs.slope(v, costs.kink[v], side);
        double bound = costs.next(v, costs.kink[v], side);
        slopes = Double.isFinite(slope) ? Math.max(slopes, Math.abs(slope)) : slopes;
        data = Double.isFinite(bound) ? Math.max(data, Math.abs(bound)) : data;
      }
      data = Math.max(data, Math.abs(costs.kink[v]));
    }
    for (int v = n; v < value.length; v++) {
      double least = costs.slope(v, Double.NEGATIVE_INFINITY, 1);
      double most = costs.slope(v, Double.POSITIVE_INFINITY, -1);
      price[v] = Double.isInfinite(costs.lower[v]) ? Math.max(0, least) : 0;
      price[v] = Double.isInfinite(costs.upper[v]) ? Math.min(price[v], most) : price[v];
      from[v] = costs.end(v, price[v], -1);
      to[v] = costs.end(v, price[v], 1);
    }
    refreshPrices();
    for (int j = 0; j < n; j++) {
      double at =
          Math.max(costs.end(j, price[j], -1), Math.min(costs.kink[j], costs.end(j, price[j], 1)));
      if (Double.isInfinite(at)) {
        far = FAR * (data > 0 ? data : 1);
        at = Math.copySign(far, at);
        (at > 0 ? costs.upper : costs.lower)[j] = at;
      }
      hold(j, at);
    }
    refreshValues();
    return slopes;
  }

  private void hold(int v, double at) {
    value[v] = at;
    from[v] = costs.slope(v, at, -1);
    to[v] = costs.slope(v, at, 1);
  }

  /** Puts a variable on the piece that leaves a breakpoint on one side. */
  private void free(int v, double at, int side) {
    price[v] = costs.slope(v, at, side);
    from[v] = costs.end(v, price[v], -1);
    to[v] = costs.end(v, price[v], 1);
  }

  @Override
  public void step() {
    int leaving = farthestOff();
    if (leaving < 0 && !fresh) {
      refreshValues();
      refreshPrices();
      fresh = true;
      leaving = farthestOff();
    }
    finished = leaving < 0;
    if (!finished) {
      fresh = false;
      pivot(leaving);
      givenUp |= --pivotsLeft <= 0 || basis.size() >= limit;
    }
  }

  private int farthestOff() {
    int farthest = -1;
    double worst = square(slack * scale);
    for (int k = -basis.size(); k < rowChange.length; k++) {
      int v = k < 0 ? basis.support(-1 - k) : n + k;
      double off = Math.max(from[v] - value[v], value[v] - to[v]);
      if (off > 0 && off * off > worst * edge[v] && basis.isFree(v)) {
        worst = off * off / edge[v];
        farthest = v;
      }
    }
    return farthest;
  }

  private void pivot(int leaving) {
    int side = value[leaving] > to[leaving] ? 1 : -1;
    double target = side > 0 ? to[leaving] : from[leaving];
    edge[leaving] = basis.rates(leaving, rates);
    int count =
        findRivals(
            side,
            LEAST_PIVOT * columnSize * Math.sqrt(edge[leaving]),
            LEAST_PIVOT / 100 * Math.sqrt(edge[leaving]));

    double ownRoom = side * (costs.slope(leaving, target, side) - price[leaving]);
    double off = side * (value[leaving] - target);
    double step = 0;
    boolean flipped = false;
    int chosen;
    while ((chosen = nextRival(count, ownRoom)) >= 0) {
      int v = rivals[chosen];
      int way = rivalRates[chosen] > 0 ? 1 : -1;
      double rate = Math.abs(rivalRates[chosen]);
      double next = costs.next(v, value[v], way);
      step = Math.max(step, rivalRoom[chosen] / rate);
      off -= rate * Math.abs(next - value[v]);
      if (!(off > slack * scale)) {
        break;
      }
      // Crossing the rival's whole piece still leaves the leaving variable off its own.
      hold(v, next);
      rivalRoom[chosen] = way * ((way > 0 ? to[v] : from[v]) - price[v]);
      flipped = true;
    }
    if (chosen < 0 && ownRoom == Double.POSITIVE_INFINITY) {
      // The constraints are infeasible, or the inverse has decayed.
      recover();
      return;
    }
    movePrices(leaving, side * (chosen < 0 ? ownRoom : step));
    if (flipped) {
      refreshValues();
    }
    if (chosen < 0) {
      free(leaving, target, side);
    } else {
      exchange(
          leaving,
          target,
          rivals[chosen],
          -side * rivalRates[chosen],
          rivalRates[chosen] > 0 ? 1 : -1);
    }
  }

  /** Lists the held variables whose prices move towards a slope, with their rates and room. */
  private int findRivals(int side, double leastRate, double leastRowRate) {
    int count = 0;
    for (int k = -basis.size(); k < n; k++) {
      int v = k < 0 ? basis.active(-1 - k) : k;
      double rate = -side * (k < 0 ? basis.rowRate(-1 - k) : rates[k]);
      double room = rate > 0 ? to[v] - price[v] : price[v] - from[v];
      if (Math.abs(rate) > (k < 0 ? leastRowRate : leastRate)
          && room < Double.POSITIVE_INFINITY
          && !basis.isFree(v)) {
        rivals[count] = v;
        rivalRates[count] = rate;
        rivalRoom[count++] = room;
      }
    }
    return count;
  }

  /** Harris's test: of the rivals that tie for first, within the slack, the one of largest rate. */
  private int nextRival(int count, double ownRoom) {
    double bound = Double.POSITIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      double rate = Math.abs(rivalRates[k]);
      double room = rivalRoom[k] + priceSlack;
      if (room < bound * rate) {
        bound = Math.max(room, 0) / rate;
      }
    }
    int best = -1;
    double bestRate = 0;
    for (int k = 0; k < count && bound < ownRoom; k++) {
      double rate = Math.abs(rivalRates[k]);
      if (rivalRoom[k] <= bound * rate * (1 + 1e-15) && rate > bestRate) {
        best = k;
        bestRate = rate;
      }
    }
    return best;
  }

  private void movePrices(int leaving, double change) {
    double own = price[leaving] + change;
    for (int s = 0; s < basis.size(); s++) {
      rates[basis.support(s)] = 0;
      price[basis.active(s)] -= change * basis.rowRate(s);
    }
    for (int j = 0; j < n; j++) {
      price[j] -= change * rates[j];
    }
    price[leaving] = own;
  }

  private void exchange(int leaving, double target, int entering, double pivot, int way) {
    basis.response(entering, supportChange, rowChange);
    basis.overlaps(supportOverlap, rowOverlap);
    double move = (target - value[leaving]) / pivot;
    double leavingEdge = edge[leaving];
    double byColumn = leaving >= n ? rowChange[leaving - n] : 0;
    for (int s = 0; s < basis.size(); s++) {
      int v = basis.support(s);
      byColumn = v == leaving ? supportChange[s] : byColumn;
      value[v] += move * supportChange[s];
      edge[v] = newEdge(edge[v], supportChange[s] / pivot, supportOverlap[s], leavingEdge, 1e-4);
      rowChange[basis.active(s) - n] = 0;
    }
    for (int i = 0; i < rowChange.length; i++) {
      value[n + i] += move * rowChange[i];
      edge[n + i] = newEdge(edge[n + i], rowChange[i] / pivot, rowOverlap[i], leavingEdge, 1);
    }
    free(entering, value[entering], way);
    value[entering] += move;
    edge[entering] = leavingEdge / square(pivot);
    hold(leaving, target);
    basis.exchange(leaving, entering, supportChange, pivot);
    // The pivot was got both from its row and from its column; if they differ, the inverse has
    // decayed.
    if (!(Math.abs(byColumn - pivot) <= 1e-7 * Math.abs(pivot))) {
      recover();
    }
  }

  private static double newEdge(
      double edge, double ratio, double overlap, double other, double least) {
    double updated = edge + ratio * (ratio * other - 2 * overlap);
    return updated > least ? updated : least;
  }

  private void recover() {
    if (++troubles > 10 || !basis.reinvert()) {
      givenUp = true;
    } else {
      refreshValues();
      refreshPrices();
    }
  }

  /** Works the free variables out afresh from the held ones, by iterative refinement. */
  private void refreshValues() {
    System.arraycopy(value, 0, x, 0, n);
    map.apply(x, rowChange);
    for (int round = 0; round < 2 && basis.size() > 0; round++) {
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
      value[n + i] = basis.isFree(n + i) ? rowChange[i] : value[n + i];
      // A slack row's offset may be vast, and says nothing of the errors that matter.
      boolean counts =
          !basis.isFree(n + i) || rowChange[i] < from[n + i] || rowChange[i] > to[n + i];
      scale = counts ? Math.max(scale, Math.abs(map.offset()[i])) : scale;
    }
  }

  /** Works the held variables' prices out afresh from the free ones', likewise. */
  private void refreshPrices() {
    double[] z = rowOverlap;
    System.arraycopy(price, n, z, 0, z.length);
    map.adjoint(z, rates);
    for (int round = 0; round < 2 && basis.size() > 0; round++) {
      for (int s = 0; s < basis.size(); s++) {
        supportOverlap[s] = -price[basis.support(s)] - rates[basis.support(s)];
      }
      basis.solveTransposed(supportOverlap, supportChange);
      for (int r = 0; r < basis.size(); r++) {
        z[basis.active(r) - n] += supportChange[r];
      }
      map.adjoint(z, rates);
    }
    System.arraycopy(z, 0, price, n, z.length);
    for (int j = 0; j < n; j++) {
      price[j] = basis.isFree(j) ? price[j] : -rates[j];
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
    if (Vectors.maxAbs(iterate()) >= far / 2 || !Vectors.isFinite(x)) {
      candidate.setWhereSizesAgree(task.start());
      task.problem().h().prox(candidate.x(), Composite.TINY_STEP, candidate.x());
      return;
    }
    Vectors.copy(x, candidate.x());
    double[] z = Arrays.copyOfRange(price, n, price.length);
    for (int r = 0; r < basis.size(); r++) {
      int v = basis.active(r);
      z[v - n] = Math.max(from[v], Math.min(price[v], to[v]));
    }
    candidate.setDuals(z, 0);
  }

  /**
   * Returns x with each free entry on its piece, and exactly at an end that it is at by rounding.
   */
  @Override
  public double[] iterate() {
    System.arraycopy(value, 0, x, 0, n);
    for (int s = 0; s < basis.size(); s++) {
      int j = basis.support(s);
      double rounding = 1e-14 * scale * Math.sqrt(edge[j]);
      x[j] = x[j] <= from[j] + rounding ? from[j] : x[j] >= to[j] - rounding ? to[j] : x[j];
    }
    return x;
  }

  @Override
  public Reading reading() {
    return Reading.of(task.problem().objective(iterate()));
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
