package org.tfocs.ops.internal.matrices;

import java.util.Optional;

/** The capability of a matrix's columns that can form AᵀA where they lie, with no copy. */
public interface GramSource {
  /** Returns the lower triangle of AᵀA as a row-major square, unless A is sparse. */
  Optional<double[]> gram();
}
