/** Norms, their balls, and their relatives. */
@NullMarked
package org.tfocs.ops.internal.norms;

import org.jspecify.annotations.NullMarked;
