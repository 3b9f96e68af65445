package org.tfocs.internal.driver;

import org.jspecify.annotations.Nullable;
import org.tfocs.Algorithm;
import org.tfocs.Options;
import org.tfocs.api.AffineMap;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Shapes;
import org.tfocs.internal.problem.ProductCache;
import org.tfocs.internal.problem.Statement;
import org.tfocs.internal.simplex.LastBasis;
import org.tfocs.internal.workingset.WorkingSetCache;
import org.tfocs.ops.internal.linalg.FiniteCheck;

/** The map inside f, bound once, with what the solves on it share. It serves one thread. */
public final class MapCache {
  private final AffineMap bound;
  private final @Nullable ProductCache products;
  private final WorkingSetCache workingSets;
  private final LastBasis lastBasis;

  /** Binds a map, whose data is checked by its first products. */
  public MapCache(AffineMap map, Options options) {
    this(map, options, new LastBasis(false));
  }

  /** Binds the map of a problem on a path. */
  MapCache(AffineMap map, Options options, LastBasis lastBasis) {
    this.lastBasis = lastBasis;
    MapKernel kernel = FiniteCheck.deferredIn(map::kernel);
    int rows = Shapes.size(map.outputShape());
    // A map whose norm is known, such as a diagonal, multiplies as fast as its result is copied.
    boolean stored =
        options.algorithm() == Algorithm.AUTO
            && kernel.columns().isPresent()
            && kernel.norm().isEmpty();
    products = stored ? new ProductCache(kernel, Shapes.size(map.inputShape()), rows) : null;
    MapKernel shared = products == null ? kernel : products;
    bound = AffineMap.ofKernel(map.inputShape(), map.outputShape(), shape -> shared);
    workingSets = new WorkingSetCache(rows);
  }

  /** Returns a statement on this map with the bound map in its place. */
  public Statement restate(Statement statement) {
    return statement.with(statement.smooth(), bound);
  }

  /** Makes the products that certifying these points of a statement will need, all at once. */
  public void prefetch(Statement statement, double[][] points) {
    if (products != null) {
      products.prefetchGradients(statement.smooth().kernel(bound.outputShape()), points);
    }
  }

  AffineMap map() {
    return bound;
  }

  WorkingSetCache workingSets() {
    return workingSets;
  }

  LastBasis lastBasis() {
    return lastBasis;
  }
}
