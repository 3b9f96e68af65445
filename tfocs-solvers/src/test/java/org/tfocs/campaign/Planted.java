package org.tfocs.campaign;

import static org.tfocs.Fixtures.combine;
import static org.tfocs.Fixtures.dot;
import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.matrixFree;
import static org.tfocs.Fixtures.times;
import static org.tfocs.Fixtures.transposeTimes;
import static org.tfocs.Fixtures.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Smooth;

/**
 * A random problem built around its own optimality conditions, so that its optimum is known without
 * solving it. The prox of a random vector gives each function a point and a subgradient there; the
 * offsets then put those points in place, and a rank-one change or a linear term makes the
 * subgradients cancel. Last, x, the objective and each map's output get random units.
 */
final class Planted implements KnownOptimum {
  /** A function of Mx + c, with its argument and subgradient at the optimum. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and its matrix is changed in place.
  private record Block(
      double[][] matrix, double[] point, double[] slope, RandomFunction function) {}

  private final Random random;
  private final StringBuilder description = new StringBuilder();
  private final int n;
  private final double length;
  private final double worth;
  private final double[] optimum;
  private final RandomFunction h;
  private final List<Block> terms = new ArrayList<>();
  private final Problem problem;
  private SmoothFunction f;
  private Block smooth;
  private double[] tilt;
  private int sign = 1;

  Planted(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    int entries = random.nextInt(8) == 0 ? 1 + random.nextInt(3) : 4 + random.nextInt(30);
    h = new RandomFunction(random, entries, false);
    n = h.size;
    length = unit();
    worth = unit();
    Block own = block(null, h);
    optimum = own.point;
    tilt = combine(-1, own.slope, 0, own.slope);

    int count = random.nextInt(5) / 2;
    if (count == 0 || random.nextBoolean()) {
      drawSmooth();
    }
    for (int i = 0; i < count; i++) {
      RandomFunction g = new RandomFunction(random, 1 + random.nextInt(2 * n), true);
      description.append(" + ");
      terms.add(block(data(g.size), g));
    }
    List<Block> all = new ArrayList<>(terms);
    Optional.ofNullable(smooth).ifPresent(all::add);
    all.forEach(block -> tilt = combine(1, tilt, -1, transposeTimes(block.matrix, block.slope)));
    Block last = all.get(all.size() - 1);
    if (norm(last.slope) > 0.1 && random.nextInt(3) == 0) {
      for (int i = 0; i < last.slope.length; i++) {
        double[] before = last.matrix[i];
        double[] after = combine(1, before, last.slope[i] / dot(last.slope, last.slope), tilt);
        // An entry that cancels must be 0: its rounding error would be a real, tiny coefficient.
        Arrays.setAll(after, j -> Math.abs(after[j]) < 1e-13 * Math.abs(before[j]) ? 0 : after[j]);
        last.matrix[i] = after;
      }
      tilt = new double[n];
    }
    problem = build();
  }

  @Override
  public Problem problem() {
    return problem;
  }

  private double unit() {
    return random.nextBoolean() ? 1 : Math.pow(10, 16 * random.nextDouble() - 8);
  }

  private double[][] data(int m) {
    List<RandomMatrix> kinds = List.of(RandomMatrix.values());
    RandomMatrix kind = kinds.get(random.nextInt(kinds.size()));
    description.append(kind).append(' ').append(m).append('x').append(n).append(' ');
    return kind.draw(random, m, n);
  }

  private Block block(double[][] matrix, RandomFunction function) {
    double[] v = combine(1.5, gaussian(random, function.size), 0, new double[function.size]);
    double[] point = function.prox(v, 1);
    description.append(function).append(' ');
    return new Block(matrix, point, combine(1, v, -1, point), function);
  }

  private void drawSmooth() {
    int m = 1 + random.nextInt(3 * n);
    description.append("+ ");
    double[][] a = data(m);
    int kind = random.nextInt(10);
    description.append("smooth").append(kind);
    INDArray labels = vector(random.doubles(m).map(u -> u < 0.5 ? -1 : 1).toArray());
    f =
        switch (kind) {
          case 0 -> Smooth.logistic(labels);
          case 1 -> Smooth.huber(1);
          case 2 -> Smooth.poisson(vector(random.ints(m, 0, 5).asDoubleStream().toArray()));
          case 3 -> Smooth.logSumExp(1);
          case 4 -> Smooth.squaredHinge(labels);
          case 5 -> singularQuadratic(m);
          default -> Smooth.halfSquaredNorm();
        };
    double[] point = gaussian(random, m);
    smooth = new Block(a, point, entries(f.gradient(vector(point))), null);
  }

  private SmoothFunction singularQuadratic(int m) {
    INDArray root = matrix(gaussian(random, 1 + m / 2, m));
    return Smooth.quadratic(root.transpose().mmul(root).div(m), vector(gaussian(random, m)), 0);
  }

  private Problem build() {
    Problem.Builder builder = Tfocs.problem();
    boolean tilted = norm(tilt) > 0;
    INDArray linear = h.shaped(combine(worth / length, tilt, 0, tilt));
    ProxFunction scaled = inUnits(h, length);
    if (smooth != null) {
      // A maximization hides f's conjugate and prox, as a user's own function does.
      sign = random.nextInt(6) == 0 ? -1 : 1;
      description.append(sign < 0 ? " maximized" : "");
      builder.smooth(Smooth.scale(sign * worth, f)).affine(map(smooth, 1));
      scaled = tilted ? Prox.plusLinear(scaled, linear) : scaled;
    } else if (tilted) {
      builder.smooth(Smooth.linear(linear, 0));
    }
    builder.prox(scaled);
    if (sign < 0) {
      builder.maximize();
    }
    for (Block term : terms) {
      double unit = unit();
      builder.term(map(term, unit), inUnits(term.function, unit));
    }
    if (random.nextInt(4) == 0 && !description.toString().contains("smooth2")) {
      builder.startAt(h.shaped(combine(10 * length, gaussian(random, n), 0, tilt)));
    } else if (smooth != null && description.toString().contains("smooth2")) {
      builder.startAt(h.shaped(combine(length, optimum, 1e-4 * length, gaussian(random, n))));
    }
    description
        .append(tilted ? " tilted" : "")
        .append(" length %.0e worth %.0e".formatted(length, worth));
    return builder.build();
  }

  private ProxFunction inUnits(RandomFunction drawn, double unit) {
    ProxFunction function = drawn.function;
    ProxFunction stretched = unit == 1 ? function : Prox.precompose(function, 1 / unit);
    return worth == 1 ? stretched : Prox.scale(worth, stretched);
  }

  private AffineMap map(Block block, double unit) {
    double[][] scaled = new double[block.matrix.length][];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = combine(unit / length, block.matrix[i], 0, tilt);
    }
    double[] offset = combine(unit, block.point, -unit, times(block.matrix, optimum));
    for (int i = 0; i < offset.length; i++) {
      // So too an offset: its rounding error could cut a feasible set that only touches a cone.
      double terms = unit * norm(block.matrix[i]) * norm(optimum);
      offset[i] = block.point[i] == 0 && Math.abs(offset[i]) < 1e-14 * terms ? 0 : offset[i];
    }
    int storage = random.nextInt(6);
    description.append(" map").append(storage);
    AffineMap map =
        switch (storage) {
          case 0 -> matrixFree(scaled);
          case 1 -> sparse(scaled);
          case 2 -> Affine.transpose(Affine.matrix(matrix(scaled).transpose()));
          default -> Affine.matrix(matrix(scaled));
        };
    map = map.plus(vector(offset));
    if (h.shape.length > 1) {
      map = Affine.compose(map, Affine.reshape(h.shape, map.inputShape()));
    }
    return block.function == null || block.function.shape.length == 1
        ? map
        : Affine.compose(Affine.reshape(map.outputShape(), block.function.shape), map);
  }

  private AffineMap sparse(double[][] a) {
    int[] stored = IntStream.range(0, a.length * n).filter(k -> a[k / n][k % n] != 0).toArray();
    return Affine.sparse(
        a.length,
        n,
        Arrays.stream(stored).map(k -> k / n).toArray(),
        Arrays.stream(stored).map(k -> k % n).toArray(),
        Arrays.stream(stored).mapToDouble(k -> a[k / n][k % n]).toArray());
  }

  @Override
  public double error(Result result) {
    double[] x = combine(1 / length, entries(result.x()), 0, optimum);
    double[] move = combine(1, x, -1, optimum);
    double best = h.value(optimum) + dot(tilt, optimum);
    double size = Math.abs(h.value(optimum)) + Math.abs(dot(tilt, optimum)) + 1;
    double excess = h.value(x) - h.value(optimum) + dot(tilt, move);
    double violation = distance(h, x) / (1 + norm(x));
    if (smooth != null) {
      double atOptimum = f.value(vector(smooth.point));
      best += atOptimum;
      size += Math.abs(atOptimum);
      excess +=
          f.value(vector(combine(1, smooth.point, 1, times(smooth.matrix, move)))) - atOptimum;
    }
    for (Block term : terms) {
      double[] w = combine(1, term.point, 1, times(term.matrix, move));
      double atOptimum = term.function.value(term.point);
      best += atOptimum;
      size += Math.abs(atOptimum);
      excess += term.function.value(w) - atOptimum;
      double terms = 1 + norm(term.point);
      for (double[] row : term.matrix) {
        terms = Math.max(terms, norm(row) * norm(optimum));
      }
      violation = Math.max(violation, distance(term.function, w) / terms);
    }
    double reported = Math.abs(sign * result.objective() / worth - best);
    return Math.max(violation, Math.max(Math.abs(excess), reported) / size);
  }

  private static double distance(RandomFunction function, double[] x) {
    return norm(combine(1, x, -1, function.nearest(x)));
  }

  private static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  @Override
  public String toString() {
    return description.toString();
  }
}
