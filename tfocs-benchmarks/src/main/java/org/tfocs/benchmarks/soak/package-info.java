/** Long-lived use: many solves from many threads, with the process's memory watched. */
@NullMarked
package org.tfocs.benchmarks.soak;

import org.jspecify.annotations.NullMarked;
