/**
 * The adapters between {@code INDArray} and kernels, and the checks and loops that all modules
 * share. Not public API: anything here may change.
 */
@NullMarked
package org.tfocs.api.internal;

import org.jspecify.annotations.NullMarked;
