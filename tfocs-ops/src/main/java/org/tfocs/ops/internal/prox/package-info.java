/** What prox functions and sets are built from: parameters, base kernels and conjugation. */
@NullMarked
package org.tfocs.ops.internal.prox;

import org.jspecify.annotations.NullMarked;
