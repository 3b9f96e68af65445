/** The regression commands, and what they share: flags, progress, reports and failures. */
@NullMarked
package org.tfocs.examples.internal.cli;

import org.jspecify.annotations.NullMarked;
