/** Charts and pictures, written as PNG files without a display. */
@NullMarked
package org.tfocs.examples.internal.plot;

import org.jspecify.annotations.NullMarked;
