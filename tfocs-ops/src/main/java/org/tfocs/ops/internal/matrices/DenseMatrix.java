package org.tfocs.ops.internal.matrices;

import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.KernelMap;
import org.tfocs.api.internal.Require;

/**
 * x ↦ Ax for a dense A. It borrows a DOUBLE matrix that is in no workspace and has contiguous rows
 * or columns, and copies any other.
 */
public final class DenseMatrix extends KernelMap {
  private static final long serialVersionUID = 1L;

  private final DenseStorage storage;

  /**
   * Creates the map of a matrix.
   *
   * @throws IllegalArgumentException if it is closed, empty, not numeric or not a matrix
   */
  public DenseMatrix(INDArray a) {
    this(new DenseStorage(a));
  }

  private DenseMatrix(DenseStorage storage) {
    super(new long[] {storage.columns()}, new long[] {storage.rows()});
    this.storage = storage;
  }

  /** Returns X ↦ AX for matrices X with this many columns. */
  public static AffineMap onColumns(INDArray a, int columns) {
    return new DenseOnColumns(new DenseStorage(a), Require.positive("columns", columns));
  }

  @Override
  public MapKernel kernel() {
    DenseProducts lines = new DenseProducts(storage);
    lines.checkOnBinding();
    return new StoredMatrixKernel(lines, storage.byRows);
  }

  /** Returns whether both maps borrow one array, so that a path may share its work on them. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DenseMatrix map && storage.sharesArrayWith(map.storage);
  }

  @Override
  public int hashCode() {
    return 31 * storage.rows() + storage.columns();
  }
}
