/** Affine sets, cones and other sets that are not balls. */
@NullMarked
package org.tfocs.ops.internal.sets;

import org.jspecify.annotations.NullMarked;
