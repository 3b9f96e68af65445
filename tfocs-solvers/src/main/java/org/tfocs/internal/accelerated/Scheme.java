package org.tfocs.internal.accelerated;

import org.tfocs.Algorithm;

/** What sets one method apart: how it gets x⁺ and z⁺ from y and ∇g(y). */
interface Scheme {
  /** Sets x⁺ and z⁺. It may be called again, with a larger L, before one is accepted. */
  void advance(Trial trial);

  /** Hears that the last trial stands. */
  default void accept(Trial trial) {}

  /** Forgets the past, as z has been set to x. */
  default void restart(Trial trial) {}

  /** Returns whether θ falls from 1. */
  default boolean hasMomentum() {
    return true;
  }

  static Scheme of(Algorithm algorithm, int size) {
    return switch (algorithm) {
      case AT -> new AuslenderTeboulle();
      case LLM -> new LanLuMonteiro();
      case N83, FISTA -> new Nesterov83();
      case N07 -> DualAveraging.nesterov07(size);
      case TS -> DualAveraging.tseng(size);
      case GRA, PROXIMAL_POINT -> new ProximalGradient();
      default -> throw new IllegalArgumentException(algorithm + " is not a gradient scheme");
    };
  }
}
