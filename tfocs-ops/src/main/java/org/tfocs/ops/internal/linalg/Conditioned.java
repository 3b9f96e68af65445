package org.tfocs.ops.internal.linalg;

import org.tfocs.api.Columns;

/** Columns that may know how far they are from depending on one another. */
public interface Conditioned {
  /** Returns a number under the least eigenvalue of AᵀA, which is 0 if nothing is known. */
  double leastCurvature();

  /** Returns {@link #leastCurvature} of any columns. */
  static double of(Columns columns) {
    return columns instanceof Conditioned known ? known.leastCurvature() : 0;
  }
}
