/** Rules that make a prox function from others, and pass their capabilities on. */
@NullMarked
package org.tfocs.ops.internal.rules;

import org.jspecify.annotations.NullMarked;
