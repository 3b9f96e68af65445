/** Fourier, cosine and wavelet transforms, and convolutions, on arrays of any rank. */
@NullMarked
package org.tfocs.ops.internal.transforms;

import org.jspecify.annotations.NullMarked;
