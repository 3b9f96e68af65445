package org.tfocs.api.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where long work inside one call, such as a factorisation's set-up, lets the solve on the calling
 * thread end it by an exception. Outside a solve it does nothing.
 */
public final class Checkpoint {
  private static final ThreadLocal<@Nullable Runnable> GUARD = new ThreadLocal<>();

  private Checkpoint() {}

  /** Does some work, in which each checkpoint runs the guard. */
  public static <T> T guardedBy(Runnable guard, Supplier<T> work) {
    Runnable before = GUARD.get();
    GUARD.set(guard);
    try {
      return work.get();
    } finally {
      GUARD.set(before);
    }
  }

  /** Throws what the guard does. The caller must be fit for another call after that. */
  public static void pass() {
    Runnable guard = GUARD.get();
    if (guard != null) {
      guard.run();
    }
  }
}
