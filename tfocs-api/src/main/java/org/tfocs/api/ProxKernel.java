package org.tfocs.api;

import java.util.Optional;

/**
 * A {@link ProxFunction} bound to a shape, for one thread. Arrays are flat, row-major and of
 * exactly that size. A kernel neither keeps nor changes its input, and ends promptly on NaN. It may
 * remember earlier calls to work faster, but not so as to change an answer.
 */
public interface ProxKernel {
  /**
   * Returns h(x), which is +∞ outside the domain.
   *
   * @throws UnsupportedOperationException if {@link #hasValue} is false
   */
  double value(double[] x);

  /** Writes argmin h(x) + ‖x − v‖² / (2 step) into {@code out}, which may be {@code v}. */
  void prox(double[] v, double step, double[] out);

  /** Returns whether the value is known. Solvers do without it where it is not. */
  default boolean hasValue() {
    return true;
  }

  /** Returns whether h is convex. If not, a solver can claim only a stationary point. */
  default boolean isConvex() {
    return true;
  }

  /** Returns whether h is 0 throughout its domain, so that the prox is a projection. */
  default boolean isIndicator() {
    return false;
  }

  /** Returns h*, if its value is known. */
  default Optional<Conjugate> conjugate() {
    return Optional.empty();
  }

  /** Returns h entry by entry, if it is a sum of functions of one entry each. */
  default Optional<Separable> separable() {
    return Optional.empty();
  }

  /** Returns h group by group, if it is a sum over groups and not {@link #separable}. */
  default Optional<GroupSeparable> groupSeparable() {
    return Optional.empty();
  }
}
