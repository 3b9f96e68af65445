package org.tfocs.ops.internal.matrices;

import org.tfocs.api.Columns;

/** Columns that may be able to form AᵀA where they lie, with no copy. */
public interface GramSource extends Columns {
  /** Returns whether A is dense, as {@link #gram} needs. */
  boolean isDense();

  /** Returns the lower triangle of AᵀA as a row-major square. */
  double[] gram();
}
