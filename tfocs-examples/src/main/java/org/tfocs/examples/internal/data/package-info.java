/** Reads tables from CSV, TSV, LIBSVM, Matrix Market and NumPy files, and writes results. */
@NullMarked
package org.tfocs.examples.internal.data;

import org.jspecify.annotations.NullMarked;
