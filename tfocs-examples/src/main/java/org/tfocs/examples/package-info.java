/** The worked examples, and the entry point of the command line. */
@NullMarked
package org.tfocs.examples;

import org.jspecify.annotations.NullMarked;
