/** The driver's side of a pass over the rows: one Spark job each. */
@NullMarked
package org.tfocs.spark.internal.passes;

import org.jspecify.annotations.NullMarked;
