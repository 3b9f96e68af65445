/** The runs beside the peers, which print the tables of the performance manual. */
@NullMarked
package org.tfocs.benchmarks;

import org.jspecify.annotations.NullMarked;
