/**
 * The route for f(Ax + b) + Σ hᵢ(xᵢ) with a stored A: solve on a few columns, check the others with
 * one product, and take in those that want to move.
 *
 * <p>A <em>block</em> is an entry of x or a group of them. An <em>entry</em> is a flat index into
 * x, and a <em>position</em> is an entry's place within the working set. A block's
 * <em>violation</em> is L‖x − prox(x − gradient / L)‖, which is 0 at the optimum and has the
 * gradient's units.
 */
@NullMarked
package org.tfocs.internal.workingset;

import org.jspecify.annotations.NullMarked;
