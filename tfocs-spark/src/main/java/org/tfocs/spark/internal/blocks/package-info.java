/** What one executor holds and computes: blocks of rows, and sums over them. */
@NullMarked
package org.tfocs.spark.internal.blocks;

import org.jspecify.annotations.NullMarked;
