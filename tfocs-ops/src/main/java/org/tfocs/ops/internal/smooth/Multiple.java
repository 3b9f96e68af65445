package org.tfocs.ops.internal.smooth;

import org.tfocs.api.SmoothKernel;

/**
 * The capability of a kernel that is a multiple of another. Factors are merged through it, so that
 * a function negated twice gets its conjugate and prox back.
 */
interface Multiple {
  /** Returns this function times a factor. */
  SmoothKernel times(double factor);
}
