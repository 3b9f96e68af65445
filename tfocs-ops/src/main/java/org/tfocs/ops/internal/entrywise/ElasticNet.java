package org.tfocs.ops.internal.entrywise;

import org.tfocs.api.ProxFunction;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Piecewise;

/** h(x) = Σ aᵢ abs(xᵢ) + (bᵢ / 2)xᵢ², which covers the l1 norm and the squared l2 norm. */
public final class ElasticNet {
  private ElasticNet() {}

  /** Returns the function with these weights on the absolute values and on the squares. */
  public static ProxFunction of(Entries absolute, Entries squared) {
    absolute.nonNegative();
    squared.nonNegative();
    return ProxFunction.ofKernel(
        shape ->
            new Piecewise(Shapes.size(shape))
                .absolute(absolute.fit(shape))
                .curved(squared.fit(shape)));
  }
}
