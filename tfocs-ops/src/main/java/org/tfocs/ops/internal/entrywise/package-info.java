/** Prox functions that are sums of functions of one entry each. */
@NullMarked
package org.tfocs.ops.internal.entrywise;

import org.jspecify.annotations.NullMarked;
