package org.tfocs;

import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.internal.Require;

/**
 * How the step 1/L is chosen. Each iteration tries L ← αL and, while L is under the curvature L̂
 * met on the trial step, sets L ← max(L/β, L̂). Immutable; a value out of range is an {@link
 * IllegalArgumentException}.
 */
public final class Backtracking {
  private static final Backtracking DEFAULTS = new Backtracking(0.9, 0.5, 1e-6, 0);

  private final double alpha;
  private final double beta;
  private final double gamma;
  private final double fixedStep;

  private Backtracking(double alpha, double beta, double gamma, double fixedStep) {
    this.alpha = alpha;
    this.beta = beta;
    this.gamma = gamma;
    this.fixedStep = fixedStep;
  }

  /** Returns α = 0.9, β = 0.5 and γ = 1e-6. */
  public static Backtracking defaults() {
    return DEFAULTS;
  }

  /**
   * Returns no backtracking. The accelerated methods converge if step ≤ 1/L, which for least
   * squares is 1/‖A‖². For ADMM and the proximal point method it is the step of each prox. α, β and
   * γ then leave the step as it is.
   */
  public static Backtracking fixedStep(double step) {
    return new Backtracking(1, DEFAULTS.beta, DEFAULTS.gamma, Require.positive("step", step));
  }

  /** Returns the step, if it is fixed. */
  public OptionalDouble fixedStep() {
    return fixedStep > 0 ? OptionalDouble.of(fixedStep) : OptionalDouble.empty();
  }

  /** Sets α in (0, 1], by which L falls each iteration. At 1 it never falls. */
  public Backtracking withAlpha(double alpha) {
    Require.that(alpha > 0 && alpha <= 1, "alpha", "in (0, 1]", alpha);
    return new Backtracking(alpha, beta, gamma, fixedStep);
  }

  /** Sets β in (0, 1): a failed trial shrinks the step by at least this factor. */
  public Backtracking withBeta(double beta) {
    Require.that(beta > 0 && beta < 1, "beta", "in (0, 1)", beta);
    return new Backtracking(alpha, beta, gamma, fixedStep);
  }

  /**
   * Sets γ ≥ 0. Once a step changes f by less than γ|f|, the digits of its values cancel and L̂ is
   * taken from its gradients.
   */
  public Backtracking withGamma(double gamma) {
    return new Backtracking(alpha, beta, Require.nonNegative("gamma", gamma), fixedStep);
  }

  /** Returns α. */
  public double alpha() {
    return alpha;
  }

  /** Returns β. */
  public double beta() {
    return beta;
  }

  /** Returns γ. */
  public double gamma() {
    return gamma;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Backtracking that
        && alpha == that.alpha
        && beta == that.beta
        && gamma == that.gamma
        && fixedStep == that.fixedStep;
  }

  @Override
  public int hashCode() {
    // Adding 0 turns −0 into the 0 that it equals.
    return Objects.hash(alpha, beta, gamma + 0.0, fixedStep);
  }

  @Override
  public String toString() {
    return fixedStep > 0
        ? "fixed step " + fixedStep
        : "alpha %s, beta %s, gamma %s".formatted(alpha, beta, gamma);
  }
}
