/** The example job for {@code spark-submit}. */
@NullMarked
package org.tfocs.spark.internal.job;

import org.jspecify.annotations.NullMarked;
