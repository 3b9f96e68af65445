/** Ready-made problems, each a few lines on {@link org.tfocs.Tfocs#problem()}. */
@NullMarked
package org.tfocs.models;

import org.jspecify.annotations.NullMarked;
