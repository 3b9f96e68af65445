/** The two ways by which an accelerated method solves a problem with terms. */
@NullMarked
package org.tfocs.internal.conic;

import org.jspecify.annotations.NullMarked;
