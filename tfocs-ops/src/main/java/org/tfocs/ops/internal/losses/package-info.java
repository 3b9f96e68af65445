/** Losses of a score and a label, and the smooth functions that sum them over observations. */
@NullMarked
package org.tfocs.ops.internal.losses;

import org.jspecify.annotations.NullMarked;
