package org.tfocs.ops.internal.entrywise;

import java.util.Arrays;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Piecewise;
import org.tfocs.ops.internal.prox.Rounding;

/** h(x) = d + Σ max(belowᵢ(xᵢ − kinkᵢ), aboveᵢ(xᵢ − kinkᵢ)). */
public final class PiecewiseLinear {
  private PiecewiseLinear() {}

  /** Returns ⟨c, x⟩ + d. */
  public static ProxFunction linear(Entries c, double d) {
    return of(Entries.ZERO, c.finite(), c, Require.finite("d", d));
  }

  /** Returns λΣxᵢ on x ≥ 0. */
  public static ProxFunction nonNegativeL1(double lambda) {
    Require.nonNegative("lambda", lambda);
    return of(Entries.ZERO, Entries.of(Double.NEGATIVE_INFINITY), Entries.of(lambda), 0);
  }

  /** Returns λ Σ max(τxᵢ, (τ − 1)xᵢ). */
  public static ProxFunction pinball(double lambda, double tau) {
    Require.nonNegative("lambda", lambda);
    Require.that(tau >= 0 && tau <= 1, "tau", "between 0 and 1", tau);
    return of(
        Entries.ZERO,
        Entries.of(Rounding.times(lambda, tau - 1)),
        Entries.of(Rounding.times(lambda, tau)),
        0);
  }

  /** Returns λ Σ max(0, 1 − yᵢxᵢ). Labels that are all 0 or 1 stand for −1 and 1. */
  public static ProxFunction hinge(double lambda, Entries y) {
    Require.nonNegative("lambda", lambda);
    boolean binary = Arrays.stream(y.finite().values()).allMatch(v -> v == 0 || v == 1);
    Entries labels =
        binary ? y.map(v -> 2 * v - 1) : y.require("nonzero, or all 0 and 1", v -> v != 0);
    return of(
        labels.map(label -> 1 / label),
        labels.map(label -> Math.min(-lambda * label, 0)),
        labels.map(label -> Math.max(-lambda * label, 0)),
        0);
  }

  private static ProxFunction of(Entries kink, Entries below, Entries above, double constant) {
    return ProxFunction.ofKernel(
        shape ->
            new Piecewise(Shapes.size(shape)).kinked(kink, below.fit(shape), above).plus(constant));
  }
}
