/**
 * The tests behind {@code Checks}. Each returns what held, or throws the first mistake it finds.
 */
@NullMarked
package org.tfocs.ops.internal.checks;

import org.jspecify.annotations.NullMarked;
