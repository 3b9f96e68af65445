/**
 * The exact route for piecewise linear problems on stored matrices, such as the Dantzig selector.
 */
@NullMarked
package org.tfocs.internal.activeset;

import org.jspecify.annotations.NullMarked;
