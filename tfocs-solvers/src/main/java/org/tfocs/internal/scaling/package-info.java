/** Changes of units that bring a problem's rows, columns and blocks to like sizes. */
@NullMarked
package org.tfocs.internal.scaling;

import org.jspecify.annotations.NullMarked;
