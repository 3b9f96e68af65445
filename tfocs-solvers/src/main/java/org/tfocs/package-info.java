/**
 * The solvers. Start at {@link org.tfocs.Tfocs}, which minimizes
 *
 * <pre>f(Ax + b) + h(x) + Σ gᵢ(Bᵢx + cᵢ)</pre>
 *
 * <p>with f smooth, and h and each gᵢ known by their prox.
 */
@NullMarked
package org.tfocs;

import org.jspecify.annotations.NullMarked;
