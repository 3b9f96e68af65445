/** Consensus ADMM: each partition solves for its own x, and the driver makes them agree. */
@NullMarked
package org.tfocs.spark.internal.consensus;

import org.jspecify.annotations.NullMarked;
