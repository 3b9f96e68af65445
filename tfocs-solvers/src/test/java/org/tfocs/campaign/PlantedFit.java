package org.tfocs.campaign;

import static org.tfocs.Fixtures.combine;
import static org.tfocs.Fixtures.dot;
import static org.tfocs.Fixtures.entries;
import static org.tfocs.Fixtures.gaussian;
import static org.tfocs.Fixtures.lInf;
import static org.tfocs.Fixtures.matrix;
import static org.tfocs.Fixtures.times;
import static org.tfocs.Fixtures.transposeTimes;
import static org.tfocs.Fixtures.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.Problem;
import org.tfocs.Result;
import org.tfocs.Tfocs;
import org.tfocs.api.AffineMap;
import org.tfocs.api.Indicator;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;
import org.tfocs.ops.Affine;
import org.tfocs.ops.Prox;
import org.tfocs.ops.Sets;
import org.tfocs.ops.Smooth;

/**
 * A fit with some hundreds of columns or some thousands of rows, planted as a {@link Planted}
 * problem is. It is wide with a sparse answer, or tall with few rows at their kinks, so that
 * working sets of columns or of rows suit it.
 */
final class PlantedFit implements KnownOptimum {
  /** A function of Mx + c, with its argument and subgradient at the optimum. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and its matrix is changed in place.
  private record Block(double[][] matrix, double[] point, double[] slope, ProxFunction function) {}

  private final Random random;
  private final StringBuilder description = new StringBuilder();
  private final int n;
  private final double[] optimum;
  private final ProxFunction h;
  private final List<Block> terms = new ArrayList<>();
  private final Problem.Builder builder = Tfocs.problem();
  private final Problem problem;
  private double best;
  private double size;

  PlantedFit(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    boolean wide = seed % 2 == 0;
    n = wide ? 260 + 4 * random.nextInt(100) : 10 + random.nextInt(40);
    h = wide ? sparsePenalty() : plainPenalty();
    double[] v = random.doubles(n, -0.45, 0.45).toArray();
    for (int k = wide ? 3 + random.nextInt(20) : n; k > 0; k--) {
      v[random.nextInt(n)] = (k % 2 == 0 ? -1 : 1) * (1.5 + 2 * random.nextDouble());
    }
    optimum = entries(h.prox(vector(v), 1));
    builder.prox(h);
    count(h instanceof Indicator ? 0 : h.value(vector(optimum)));
    double[] rest = combine(1, v, -1, optimum);
    for (int k = random.nextInt(4) - 1; k > 0; k--) {
      Block constraint =
          block(
              gaussian(random, 1 + random.nextInt(3), n),
              random.nextBoolean() ? Sets.origin() : Sets.nonNegative(),
              0.05);
      description.append(" constrained");
      rest = combine(1, rest, 1, transposeTimes(constraint.matrix, constraint.slope));
      terms.add(constraint);
    }
    if (wide) {
      addLoss(rest);
    } else {
      addKinkedLoss(rest);
    }
    for (Block term : terms) {
      builder.term(map(term), term.function);
      count(term.function instanceof Indicator ? 0 : term.function.value(vector(term.point)));
    }
    problem = builder.build();
  }

  private void count(double value) {
    best += value;
    size += Math.abs(value);
  }

  private ProxFunction sparsePenalty() {
    int kind = random.nextInt(6);
    description.append("sparse").append(kind);
    return switch (kind) {
      case 0 -> Prox.l1(1);
      case 1 -> Prox.l1(vector(random.doubles(n, 0.5, 1.2).map(w -> w < 0.505 ? 0 : w).toArray()));
      case 2 ->
          Prox.groupL2(
              1,
              IntStream.range(0, n / 4)
                  .mapToObj(g -> new int[] {g, g + n / 4, g + n / 2, n - 1 - g})
                  .toArray(int[][]::new));
      case 3 ->
          Prox.sortedL1(vector(IntStream.range(0, n).mapToDouble(j -> 1 - 0.5 * j / n).toArray()));
      case 4 -> Sets.l1Ball(2.5);
      default -> Prox.elasticNet(1, 0.1);
    };
  }

  private ProxFunction plainPenalty() {
    int kind = random.nextInt(5);
    description.append("plain").append(kind);
    return switch (kind) {
      case 0 -> Prox.zero();
      case 1 -> Prox.halfSquaredNorm(1);
      case 2 -> Prox.l1(2);
      case 3 -> Sets.box(-1, 2);
      default -> Prox.elasticNet(2, 0.5);
    };
  }

  private double[][] data(int m) {
    List<RandomMatrix> kinds = List.of(RandomMatrix.values());
    RandomMatrix kind =
        random.nextBoolean() ? RandomMatrix.GAUSSIAN : kinds.get(random.nextInt(kinds.size()));
    description.append(" %s %dx%d".formatted(kind, m, n));
    return kind.draw(random, m, n);
  }

  private Block block(double[][] matrix, ProxFunction function, double spread) {
    double[] v = combine(spread, gaussian(random, matrix.length), 0, new double[matrix.length]);
    double[] point = entries(function.prox(vector(v), 1));
    return new Block(matrix, point, combine(1, v, -1, point), function);
  }

  private void addLoss(double[] rest) {
    int m = 60 + random.nextInt(n / 2);
    double[][] a = data(m);
    int kind = random.nextInt(5);
    description.append(" loss").append(kind);
    if (kind > 2) {
      terms.add(
          cancelling(
              block(a, kind == 3 ? Sets.l2Ball(Math.sqrt(m) / 2) : Prox.l2(Math.sqrt(m) / 2), 1),
              rest));
      return;
    }
    SmoothFunction f =
        kind == 0
            ? Smooth.logistic(vector(random.doubles(m).map(u -> u < 0.5 ? -1 : 1).toArray()))
            : kind == 1 ? Smooth.huber(1) : Smooth.halfSquaredNorm();
    double[] point = gaussian(random, m);
    builder
        .smooth(f)
        .affine(
            map(cancelling(new Block(a, point, entries(f.gradient(vector(point))), null), rest)));
    count(f.value(vector(point)));
  }

  /**
   * From half as many rows as columns, which leaves the optimum loose, to twice as many are at
   * their kinks.
   */
  private void addKinkedLoss(double[] rest) {
    int m = 2000 + random.nextInt(1000);
    int kind = random.nextInt(3);
    ProxFunction loss =
        kind == 0
            ? Prox.l1(0.5)
            : kind == 1
                ? Prox.pinball(1, 0.3)
                : Prox.hinge(1, vector(random.doubles(m).map(u -> u < 0.5 ? -1 : 1).toArray()));
    double[][] a = data(m);
    description.append(" kinked").append(kind);
    terms.add(
        cancelling(block(a, loss, m / (2.5 * n) * Math.pow(2, 2 * random.nextDouble() - 1)), rest));
  }

  /** Changes a matrix by rank one, so that its subgradient cancels the rest. */
  private static Block cancelling(Block block, double[] rest) {
    double[] miss = combine(1, rest, 1, transposeTimes(block.matrix, block.slope));
    double square = dot(block.slope, block.slope);
    Arrays.setAll(block.matrix, i -> combine(1, block.matrix[i], -block.slope[i] / square, miss));
    return block;
  }

  private AffineMap map(Block block) {
    INDArray stored = matrix(block.matrix).dup(random.nextBoolean() ? 'c' : 'f');
    return Affine.matrix(stored)
        .plus(vector(combine(1, block.point, -1, times(block.matrix, optimum))));
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public double error(Result result) {
    double[] move = combine(1, entries(result.x()), -1, optimum);
    double error = Math.abs(result.objective() - best) / Math.max(1, size);
    for (Block term : terms) {
      double[] w = combine(1, term.point, 1, times(term.matrix, move));
      double scale =
          Arrays.stream(term.matrix)
              .mapToDouble(row -> Math.sqrt(dot(row, row) * dot(optimum, optimum)))
              .max()
              .orElseThrow();
      error =
          Math.max(
              error,
              lInf(combine(1, w, -1, entries(term.function.prox(vector(w), 1e-40)))) / (1 + scale));
    }
    return error;
  }

  @Override
  public String toString() {
    return description.toString();
  }
}
