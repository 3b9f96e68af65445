/** The linear-time searches behind projections: thresholds, multipliers and isotonic fits. */
@NullMarked
package org.tfocs.ops.internal.search;

import org.jspecify.annotations.NullMarked;
