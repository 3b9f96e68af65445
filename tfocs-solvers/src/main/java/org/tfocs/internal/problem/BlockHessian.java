package org.tfocs.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.CompressedColumns;
import org.tfocs.ops.internal.linalg.Cost;
import org.tfocs.ops.internal.linalg.Eigenbasis;
import org.tfocs.ops.internal.linalg.Lapack;

/**
 * A positive semidefinite W on a function's argument: a diagonal, plus rows ρ on some blocks that
 * each add ρρᵀ. It stands for the curvature of a prox function.
 */
public final class BlockHessian {
  /**
   * The step of the differences is this share of the distance that the prox moves, so that it
   * seldom crosses a kink.
   */
  private static final double DIFFERENCE = 1e-3;

  /** It stays between these shares of the block's norm. */
  private static final double SHORTEST = 1e-10;

  private static final double LONGEST = 1e-5;

  private final double[] diagonal;

  /** The rows ρ, as columns. They are collected, and then built when first read. */
  private final CompressedColumns.Builder collected;

  private @Nullable CompressedColumns rows;
  private final Lapack lapack = new Lapack();

  /** Creates diag(diagonal), and keeps the array. */
  public BlockHessian(double[] diagonal) {
    this(diagonal, null);
  }

  private BlockHessian(double[] diagonal, @Nullable CompressedColumns rows) {
    this.diagonal = diagonal;
    this.rows = rows;
    this.collected = new CompressedColumns.Builder(diagonal.length, 0);
  }

  private CompressedColumns rows() {
    rows = rows == null ? collected.build() : rows;
    return rows;
  }

  /**
   * Returns whether a block is small enough for {@link #addFromProx}, which takes two proxes for
   * each entry and decomposes the result.
   */
  public static boolean canDifferentiate(int size) {
    return Eigenbasis.costOfGram(size, size).fits(Cost.Budget.SMALL);
  }

  /** Returns the diagonal itself. */
  public double[] diagonal() {
    return diagonal;
  }

  /** Returns the same W without its diagonal. */
  public BlockHessian offDiagonal() {
    return new BlockHessian(new double[diagonal.length], rows());
  }

  /**
   * Adds φ(I − J) on a block, before W is first used, where J is the Jacobian of its prox at v, by
   * central differences. An eigenvalue of I − J is 0 where the function is flat, and 1 where a kink
   * or a bound holds the prox still.
   */
  public void addFromProx(
      BlockPenalty function, int block, double[] v, double step, DoubleUnaryOperator phi) {
    int size = v.length;
    double[] matrix = new double[size * size];
    double[] point = v.clone();
    function.prox(block, point, step);
    double norm = Vectors.norm(v) > 0 ? Vectors.norm(v) : SHORTEST;
    double reach =
        Math.max(
            SHORTEST * norm, Math.min(DIFFERENCE * Vectors.distance(v, point), LONGEST * norm));
    // An eigenvalue under this is the rounding error of the differences.
    double flat = 16 * Math.sqrt(size) * Math.ulp(1.0) * norm / reach;
    for (int k = 0; k < size; k++) {
      for (int side = -1; side <= 1; side += 2) {
        Vectors.copy(v, point);
        double moved = v[k] + side * reach;
        point[k] = moved;
        function.prox(block, point, step);
        for (int l = 0; l < size; l++) {
          matrix[k * size + l] += side * ((l == k ? moved : v[l]) - point[l]) / (2 * reach);
        }
      }
    }
    // Of two mirrored entries, the one that was read off the smaller entry of v has less rounding.
    for (int k = 0; k < size; k++) {
      for (int l = 0; l < k; l++) {
        double entry =
            Math.abs(v[l]) < Math.abs(v[k]) ? matrix[k * size + l] : matrix[l * size + k];
        matrix[k * size + l] = entry;
        matrix[l * size + k] = entry;
      }
    }
    double[] values = new double[size];
    if (Vectors.maxAbs(matrix) < flat / size || !lapack.eigen(size, matrix, values, true)) {
      return;
    }
    for (int k = 0; k < size; k++) {
      if (values[k] > flat) {
        double root = Math.sqrt(phi.applyAsDouble(Math.min(values[k], 1)));
        for (int l = 0; l < size; l++) {
          collected.add(function.entry(block, l), root * matrix[k * size + l]);
        }
        collected.endColumn();
      }
    }
  }

  /** Writes Wv; {@code out} is not v. */
  public void times(double[] v, double[] out) {
    Vectors.multiply(diagonal, v, out);
    CompressedColumns all = rows();
    for (int k = 0; k < all.columns(); k++) {
      all.addColumn(k, all.dot(k, v), out);
    }
  }

  /** Returns Cv for each v, where CᵀC = W and C has no zero row. */
  public double[][] root(double[][] vectors) {
    int[] weighted = IntStream.range(0, diagonal.length).filter(i -> diagonal[i] > 0).toArray();
    double[] roots = Arrays.stream(weighted).mapToDouble(i -> Math.sqrt(diagonal[i])).toArray();
    double[][] images = new double[vectors.length][weighted.length + rows().columns()];
    for (int j = 0; j < vectors.length; j++) {
      for (int k = 0; k < weighted.length; k++) {
        images[j][k] = roots[k] * vectors[j][weighted[k]];
      }
      for (int k = 0; k < rows().columns(); k++) {
        images[j][weighted.length + k] = rows().dot(k, vectors[j]);
      }
    }
    return images;
  }

  /** Returns Cᵀ, where CᵀC = W. */
  public CompressedColumns transposedRoot() {
    CompressedColumns.Builder root =
        new CompressedColumns.Builder(diagonal.length, diagonal.length);
    for (int i = 0; i < diagonal.length; i++) {
      if (diagonal[i] > 0) {
        root.add(i, Math.sqrt(diagonal[i]));
        root.endColumn();
      }
    }
    for (int k = 0; k < rows().columns(); k++) {
      root.add(rows(), k, 1, 0);
      root.endColumn();
    }
    return root.build();
  }

  /**
   * Returns Cᵀξ for random signs ξ, so that the squares of Kᵀ times it estimate the diagonal of
   * KᵀWK.
   */
  public double[] probe(SplittableRandom random) {
    double[] probe =
        RandomProbes.scramble(
            random, Arrays.stream(diagonal).map(Math::sqrt).toArray(), new double[diagonal.length]);
    for (int k = 0; k < rows().columns(); k++) {
      rows().addColumn(k, random.nextBoolean() ? 1 : -1, probe);
    }
    return probe;
  }

  /** Returns the columns of several matrices one above another. */
  public static double[][] stack(List<double[][]> parts) {
    int height = parts.stream().mapToInt(part -> part[0].length).sum();
    double[][] columns = new double[parts.get(0).length][height];
    for (int j = 0; j < columns.length; j++) {
      int at = 0;
      for (double[][] part : parts) {
        System.arraycopy(part[j], 0, columns[j], at, part[j].length);
        at += part[j].length;
      }
    }
    return columns;
  }

  /** Returns W with no diagonal entry, and no row's square, above a bound. It is at most W. */
  public BlockHessian atMost(double bound) {
    CompressedColumns all = rows();
    double[] factors = new double[all.columns()];
    Arrays.setAll(
        factors,
        k ->
            Math.min(
                1,
                Math.sqrt(
                    bound
                        / Vectors.dot(
                            all.values(), all.values(), all.starts()[k], all.starts()[k + 1]))));
    return new BlockHessian(
        Arrays.stream(diagonal).map(w -> Math.min(w, bound)).toArray(),
        all.scaled(i -> 1, k -> factors[k]));
  }

  /** Returns W − diag(part), for a part of its diagonal. */
  public BlockHessian less(double[] part) {
    double[] rest = new double[diagonal.length];
    Arrays.setAll(rest, i -> Math.max(0, diagonal[i] - part[i]));
    return new BlockHessian(rest, rows());
  }
}
