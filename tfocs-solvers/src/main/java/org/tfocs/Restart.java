package org.tfocs;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.internal.Require;

/** When an accelerated method drops its momentum (O'Donoghue and Candès, 2015). Immutable. */
public final class Restart {
  /** The kinds of restart. */
  public enum Kind {
    /** Never. */
    NONE,
    /** When the momentum points against the step. */
    GRADIENT,
    /** When the objective rises. */
    FUNCTION,
    /** At a fixed interval. */
    PERIODIC
  }

  private final Kind kind;
  private final int interval;

  private Restart(Kind kind, int interval) {
    this.kind = kind;
    this.interval = interval;
  }

  /** Never restarts, which keeps the O(1/k²) bound from the first point. */
  public static Restart none() {
    return new Restart(Kind.NONE, 0);
  }

  /** Restarts when the momentum points against the step. This is the default. */
  public static Restart gradient() {
    return new Restart(Kind.GRADIENT, 0);
  }

  /** Restarts when the objective rises; by the gradient where values cannot show that. */
  public static Restart function() {
    return new Restart(Kind.FUNCTION, 0);
  }

  /**
   * Restarts every so many iterations.
   *
   * @throws IllegalArgumentException if that is under 1
   */
  public static Restart every(int iterations) {
    return new Restart(Kind.PERIODIC, Require.positive("iterations", iterations));
  }

  /** Returns the kind. */
  public Kind kind() {
    return kind;
  }

  /** Returns the interval of a periodic restart, and 0 for the others. */
  public int interval() {
    return interval;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Restart restart && kind == restart.kind && interval == restart.interval;
  }

  @Override
  public int hashCode() {
    return Objects.hash(kind, interval);
  }

  @Override
  public String toString() {
    return kind == Kind.PERIODIC ? "every " + interval : kind.name().toLowerCase(Locale.ROOT);
  }
}
