/** The methods that split a problem into proxes and linear algebra: ADMM and primal-dual. */
@NullMarked
package org.tfocs.internal.splitting;

import org.jspecify.annotations.NullMarked;
