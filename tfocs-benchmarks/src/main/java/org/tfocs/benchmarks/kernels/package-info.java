/** JMH microbenchmarks of single kernels. */
@NullMarked
package org.tfocs.benchmarks.kernels;

import org.jspecify.annotations.NullMarked;
