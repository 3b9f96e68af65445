/** Quadratic functions, whose prox solves a linear system. */
@NullMarked
package org.tfocs.ops.internal.quadratics;

import org.jspecify.annotations.NullMarked;
