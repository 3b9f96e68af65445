/** Sparse regression as a stage of a Spark ML pipeline. */
@NullMarked
package org.tfocs.spark.ml;

import org.jspecify.annotations.NullMarked;
