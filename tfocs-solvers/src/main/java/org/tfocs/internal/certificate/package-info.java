/** The evidence for each status, worked out apart from the method that found the point. */
@NullMarked
package org.tfocs.internal.certificate;

import org.jspecify.annotations.NullMarked;
