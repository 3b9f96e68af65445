/** The catalogue: static factories for smooth functions, prox functions, sets and affine maps. */
@NullMarked
package org.tfocs.ops;

import org.jspecify.annotations.NullMarked;
