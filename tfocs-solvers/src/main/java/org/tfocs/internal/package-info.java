/**
 * What every method shares: the bound problem, the choice of route, and the one loop that drives
 * it. Not public API: anything here and below may change.
 */
@NullMarked
package org.tfocs.internal;

import org.jspecify.annotations.NullMarked;
