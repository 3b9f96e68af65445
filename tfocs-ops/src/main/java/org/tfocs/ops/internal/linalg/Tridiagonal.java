package org.tfocs.ops.internal.linalg;

import static org.tfocs.ops.internal.linalg.Lapack.succeeded;

import org.tfocs.api.internal.Vectors;

/**
 * A symmetric eigenproblem in two stages, for one thread: first all the eigenvalues, from a
 * reduction to tridiagonal form, and then only those eigenvectors that turn out to be needed.
 * Methods return false as {@link Lapack}'s do.
 */
public final class Tridiagonal {
  /** Below this order, finding a few vectors saves nothing. */
  private static final int LEAST_PARTIAL = 32;

  private static final char LOWER = 'L';

  private final int n;
  private final double[] reflectors;
  private final double[] scales;
  private final double[] diagonal;
  private final double[] offDiagonal;
  private final double[] diagonalCopy;
  private final double[] offDiagonalCopy;
  private final double[] found;
  private final double[] work;
  private final int[] indices;
  private final int[] supports;
  private final int[] foundCount = new int[1];
  private double[] allVectors = new double[0];
  private double[] allWork = new double[0];

  /** Creates a solver for n × n matrices. */
  public Tridiagonal(int n) {
    this.n = n;
    reflectors = new double[n * n];
    scales = new double[n];
    diagonal = new double[n];
    offDiagonal = new double[n];
    diagonalCopy = new double[n];
    offDiagonalCopy = new double[n];
    found = new double[n];
    // A block of 64 columns, and beyond one block its triangular factor.
    work = new double[64 * n + (n < LEAST_PARTIAL ? 0 : 65 * 64)];
    indices = new int[10 * n];
    supports = new int[2 * n];
  }

  /** Reduces a matrix, which is left as it is, and writes its eigenvalues, increasing. */
  public boolean eigenvalues(double[] symmetric, double[] values) {
    if (!Vectors.isFinite(symmetric)) {
      return false;
    }
    Vectors.copy(symmetric, reflectors);
    succeeded(Fortran.dsytrd(LOWER, n, reflectors, diagonal, offDiagonal, scales, work));
    Vectors.copy(diagonal, values);
    Vectors.copy(offDiagonal, offDiagonalCopy);
    return Vectors.isFinite(diagonal)
        && Vectors.isFinite(offDiagonal)
        && succeeded(Fortran.dsterf(n, values, offDiagonalCopy));
  }

  /** Writes as rows the vectors of {@code count} eigenvalues of that matrix, from {@code first}. */
  public boolean eigenvectors(int first, int count, double[] rows) {
    boolean few = n >= LEAST_PARTIAL && count <= n / 8;
    return ((few && some(first, count, rows)) || all(first, count, rows))
        && succeeded(Fortran.dormtr(LOWER, n, count, reflectors, scales, rows, work));
  }

  private boolean some(int first, int count, double[] rows) {
    copyTridiagonal();
    return succeeded(
            Fortran.dstemr(
                n,
                diagonalCopy,
                offDiagonalCopy,
                first + 1,
                first + count,
                foundCount,
                found,
                rows,
                supports,
                work,
                indices))
        && foundCount[0] == count;
  }

  private boolean all(int first, int count, double[] rows) {
    if (allVectors.length == 0) {
      allVectors = new double[n * n];
      allWork = new double[1 + 4 * n + n * n];
    }
    copyTridiagonal();
    int info = Fortran.dstedc(n, diagonalCopy, offDiagonalCopy, allVectors, allWork, indices);
    System.arraycopy(allVectors, first * n, rows, 0, count * n);
    return succeeded(info);
  }

  private void copyTridiagonal() {
    Vectors.copy(diagonal, diagonalCopy);
    Vectors.copy(offDiagonal, offDiagonalCopy);
  }
}
