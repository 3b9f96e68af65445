package org.tfocs.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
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

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Row(int[] entries, double[] values) {
    double dot(double[] v) {
      double sum = 0;
      for (int k = 0; k < entries.length; k++) {
        sum += values[k] * v[entries[k]];
      }
      return sum;
    }
  }

  private final double[] diagonal;
  private final List<Row> rows = new ArrayList<>();

  /** Creates diag(diagonal), and keeps the array. */
  public BlockHessian(double[] diagonal) {
    this.diagonal = diagonal;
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
    BlockHessian rest = new BlockHessian(new double[diagonal.length]);
    rest.rows.addAll(rows);
    return rest;
  }

  /**
   * Adds φ(I − J) on a block, where J is the Jacobian of its prox at v, by central differences. An
   * eigenvalue of I − J is 0 where the function is flat, and 1 where a kink or a bound holds the
   * prox still.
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
    if (Vectors.maxAbs(matrix) < flat / size || !new Lapack().eigen(size, matrix, values, true)) {
      return;
    }
    int[] entries = IntStream.range(0, size).map(k -> function.entry(block, k)).toArray();
    for (int k = 0; k < size; k++) {
      if (values[k] > flat) {
        double[] row = Arrays.copyOfRange(matrix, k * size, (k + 1) * size);
        Vectors.scale(Math.sqrt(phi.applyAsDouble(Math.min(values[k], 1))), row, row);
        rows.add(new Row(entries, row));
      }
    }
  }

  /** Writes Wv; {@code out} is not v. */
  public void times(double[] v, double[] out) {
    Vectors.multiply(diagonal, v, out);
    for (Row row : rows) {
      double along = row.dot(v);
      for (int k = 0; k < row.entries.length; k++) {
        out[row.entries[k]] += along * row.values[k];
      }
    }
  }

  /** Returns Cv for each v, where CᵀC = W and C has no zero row. */
  public double[][] root(double[][] vectors) {
    int[] weighted = IntStream.range(0, diagonal.length).filter(i -> diagonal[i] > 0).toArray();
    double[] roots = Arrays.stream(weighted).mapToDouble(i -> Math.sqrt(diagonal[i])).toArray();
    double[][] images = new double[vectors.length][weighted.length + rows.size()];
    for (int j = 0; j < vectors.length; j++) {
      for (int k = 0; k < weighted.length; k++) {
        images[j][k] = roots[k] * vectors[j][weighted[k]];
      }
      for (int k = 0; k < rows.size(); k++) {
        images[j][weighted.length + k] = rows.get(k).dot(vectors[j]);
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
    for (Row row : rows) {
      for (int k = 0; k < row.entries.length; k++) {
        root.add(row.entries[k], row.values[k]);
      }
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
    for (Row row : rows) {
      double sign = random.nextBoolean() ? 1 : -1;
      for (int k = 0; k < row.entries.length; k++) {
        probe[row.entries[k]] += sign * row.values[k];
      }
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
    BlockHessian capped =
        new BlockHessian(Arrays.stream(diagonal).map(w -> Math.min(w, bound)).toArray());
    for (Row row : rows) {
      double[] values = row.values.clone();
      Vectors.scale(Math.min(1, Math.sqrt(bound) / Vectors.norm(values)), values, values);
      capped.rows.add(new Row(row.entries, values));
    }
    return capped;
  }
}
