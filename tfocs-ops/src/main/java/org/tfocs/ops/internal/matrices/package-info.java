/** Maps that are stored as dense or sparse matrices, and the columns of maps made from them. */
@NullMarked
package org.tfocs.ops.internal.matrices;

import org.jspecify.annotations.NullMarked;
