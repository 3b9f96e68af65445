/** Functions of a matrix's singular values or eigenvalues. */
@NullMarked
package org.tfocs.ops.internal.spectral;

import org.jspecify.annotations.NullMarked;
