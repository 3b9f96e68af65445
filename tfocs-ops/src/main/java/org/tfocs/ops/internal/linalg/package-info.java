/** The calls into OpenBLAS and LAPACK, their off-heap scratch, and the parallel loop. */
@NullMarked
package org.tfocs.ops.internal.linalg;

import org.jspecify.annotations.NullMarked;
