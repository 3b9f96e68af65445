package org.tfocs.ops.internal.maps;

import org.tfocs.api.MapKernel;

/** The capability of a map that multiplies each entry by a weight of its own. */
interface DiagonalKernel extends MapKernel {
  /** Returns the weights, which the caller does not change. */
  double[] diagonal();
}
