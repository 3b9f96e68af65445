/** Sparse regression in glmnet's conventions, with paths and cross-validation. */
@NullMarked
package org.tfocs.regression;

import org.jspecify.annotations.NullMarked;
