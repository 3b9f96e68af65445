/**
 * The three kinds of operator, their kernels, and the capabilities a solver may ask for.
 *
 * <p>An operator is immutable, serializable and speaks {@code INDArray}. When a solve starts it
 * binds each operator to a shape and gets a <em>kernel</em>, which works on flat row-major {@code
 * double[]}, owns its scratch and serves one thread. A kernel may offer <em>capabilities</em>:
 * facts about its structure that open a quicker route or a duality gap.
 */
@NullMarked
package org.tfocs.api;

import org.jspecify.annotations.NullMarked;
