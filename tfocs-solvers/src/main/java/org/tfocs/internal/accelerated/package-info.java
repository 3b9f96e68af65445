/**
 * The first-order methods of Becker, Candès and Grant, "Templates for convex cone problems with
 * applications to sparse signal recovery" (2011), section 5, on one shared backtracking.
 */
@NullMarked
package org.tfocs.internal.accelerated;

import org.jspecify.annotations.NullMarked;
