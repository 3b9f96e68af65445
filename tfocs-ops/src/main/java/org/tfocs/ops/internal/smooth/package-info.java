/** Smooth functions that are not losses, and the rules that combine smooth functions. */
@NullMarked
package org.tfocs.ops.internal.smooth;

import org.jspecify.annotations.NullMarked;
