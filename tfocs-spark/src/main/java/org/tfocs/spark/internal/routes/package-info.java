/** Methods that spend few passes. They run under the core's driver and its certificate. */
@NullMarked
package org.tfocs.spark.internal.routes;

import org.jspecify.annotations.NullMarked;
