package org.tfocs.ops.internal.linalg;

import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * G + shift·S = LDLᵀ in a fill-reducing order, for a sparse G that is positive definite or
 * quasi-definite. S is the diagonal of the pivots' signs, which for such a matrix are the same in
 * every order (Vanderbei, "Symmetric quasidefinite matrices", 1995).
 *
 * <p>It is left-looking, a panel of columns at a time. Earlier columns that are nearly dense in the
 * panel's rows are applied together by BLAS, so a dense matrix, or the many rows of a tall one, run
 * at its speed. Separate {@link Branches} of the elimination tree go to separate threads.
 */
public final class SparseLdl implements LinearSolver {
  /** How many of BLAS's multiply-adds take the time of one with an indirect address. */
  public static final int BLAS_SPEEDUP = 16;

  private static final double BYTES_PER_ENTRY = Double.BYTES + Integer.BYTES;
  private static final double BYTES_PER_ROW = 100;

  private final CompressedColumns matrix;
  private final SymbolicFactor pattern;
  private final IntPredicate isNegative;
  private @Nullable NumericFactor factor;

  private SparseLdl(CompressedColumns matrix, SymbolicFactor pattern, IntPredicate isNegative) {
    this.matrix = matrix;
    this.pattern = pattern;
    this.isNegative = isNegative;
  }

  /**
   * Orders a matrix, unless its factor would take more than so many bytes.
   *
   * @param triangle has one of each two mirrored entries, on either side of the diagonal. Its
   *     values are read afresh for each factorisation.
   * @param isNegative tells the rows whose pivots are negative
   */
  public static Optional<SparseLdl> of(
      CompressedColumns triangle, IntPredicate isNegative, double mostBytes) {
    return of(triangle, isNegative, j -> false, mostBytes);
  }

  /**
   * Orders a matrix with some rows, no two of which share an entry, first unless they are dense.
   */
  public static Optional<SparseLdl> of(
      CompressedColumns triangle,
      IntPredicate isNegative,
      IntPredicate goesFirst,
      double mostBytes) {
    double mostEntries = Math.min((mostBytes - fixedBytes(triangle)) / BYTES_PER_ENTRY, 2e9);
    return triangle.entries() - triangle.columns() > mostEntries
        ? Optional.empty()
        : SymbolicFactor.of(triangle, goesFirst, mostEntries)
            .map(pattern -> new SparseLdl(triangle, pattern, isNegative));
  }

  private static double fixedBytes(CompressedColumns triangle) {
    return BYTES_PER_ROW * triangle.columns() + 4.0 * Integer.BYTES * triangle.entries();
  }

  @Override
  public Cost cost() {
    double flops = 0;
    double entries = pattern.starts[matrix.columns()];
    for (int j = 0; j < matrix.columns(); j++) {
      flops += 0.5 * pattern.length(j) * (pattern.length(j) + 3.0);
    }
    return new Cost(
        flops, 2 * entries + matrix.columns(), BYTES_PER_ENTRY * entries + fixedBytes(matrix));
  }

  @Override
  public boolean factor(double shift) {
    return factorAndRepair(shift) == 0;
  }

  /**
   * Factors a nearby matrix, with a small pivot of the right sign in place of each that has the
   * wrong one or is lost in rounding. Returns how many those are, or −1 if a pivot is not finite.
   */
  public int factorAndRepair(double shift) {
    if (factor == null) {
      factor = new NumericFactor(matrix, pattern, isNegative);
    }
    return factor.compute(shift);
  }

  @Override
  public void solve(double[] b) {
    Objects.requireNonNull(factor, "the matrix is not factored").solve(b);
  }
}
