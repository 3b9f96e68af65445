/**
 * The library's problems on rows spread over a Spark cluster. Start at {@link
 * org.tfocs.spark.DistributedRows}.
 */
@NullMarked
package org.tfocs.spark;

import org.jspecify.annotations.NullMarked;
