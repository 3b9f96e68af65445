package org.tfocs.ops.internal.linalg;

import java.util.function.Supplier;
import org.tfocs.api.MapKernel;

/**
 * When a dense matrix is checked for NaN and infinity. That takes a pass over it when it is bound,
 * unless a solver is about to make one anyway.
 */
public final class FiniteCheck {
  private static final ThreadLocal<Boolean> DEFERRED = ThreadLocal.withInitial(() -> false);

  private FiniteCheck() {}

  /** Binds a map, and leaves the check of its dense matrices to their first use. */
  public static MapKernel deferredIn(Supplier<MapKernel> binding) {
    boolean before = DEFERRED.get();
    DEFERRED.set(true);
    try {
      return binding.get();
    } finally {
      DEFERRED.set(before);
    }
  }

  /** Returns whether a matrix that is bound now may leave its check until it is used. */
  public static boolean isDeferred() {
    return DEFERRED.get();
  }
}
