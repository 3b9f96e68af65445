package org.tfocs.ops;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.Indicator;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.entrywise.ElasticNet;
import org.tfocs.ops.internal.entrywise.PiecewiseLinear;
import org.tfocs.ops.internal.norms.GroupL2;
import org.tfocs.ops.internal.norms.L2;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.KernelSet;
import org.tfocs.ops.internal.rules.Transform;
import org.tfocs.ops.internal.rules.Transformed;

/**
 * Functions known by their prox, and rules that make more of them.
 *
 * <p>An operator takes its shape from its argument, and copies its parameters. Weights may be 0 or
 * +∞ unless a factory says otherwise. Groups are disjoint lists of flat row-major indices, in any
 * order; entries in no group are left alone.
 *
 * <p>Every factory throws an {@link IllegalArgumentException} that names the parameter if it is
 * null, NaN, or a negative weight. An argument whose shape does not suit the operator is refused in
 * the same way when the two first meet.
 */
public final class Prox {
  private Prox() {}

  /** Returns h(x) = 0. */
  public static ProxFunction zero() {
    return constant(0);
  }

  /** Returns h(x) = d, for a finite d. */
  public static ProxFunction constant(double d) {
    return PiecewiseLinear.linear(Entries.ZERO, d);
  }

  /** Returns h(x) = ⟨c, x⟩ + d, for finite c and d. */
  public static ProxFunction linear(INDArray c, double d) {
    return PiecewiseLinear.linear(Entries.of("c", c), d);
  }

  /** Returns h(x) = (λ/2)‖x‖². */
  public static ProxFunction halfSquaredNorm(double lambda) {
    return ElasticNet.of(Entries.ZERO, weight(lambda));
  }

  /** Returns h(x) = ½ Σ wᵢxᵢ². */
  public static ProxFunction halfSquaredNorm(INDArray weights) {
    return ElasticNet.of(Entries.ZERO, Entries.of("weights", weights));
  }

  /** Returns h(x) = λ‖x‖₁. */
  public static ProxFunction l1(double lambda) {
    return ElasticNet.of(weight(lambda), Entries.ZERO);
  }

  /** Returns h(x) = Σ wᵢ abs(xᵢ). */
  public static ProxFunction l1(INDArray weights) {
    return ElasticNet.of(Entries.of("weights", weights), Entries.ZERO);
  }

  /** Returns h(x) = λ‖x‖₁ on x ≥ 0. */
  public static ProxFunction nonNegativeL1(double lambda) {
    return PiecewiseLinear.nonNegativeL1(lambda);
  }

  /**
   * Returns λ times the sum of the moduli of complex entries, held as (re, im) on the last axis.
   */
  public static ProxFunction complexL1(double lambda) {
    return GroupL2.ofPairs(weight(lambda));
  }

  /** Returns h(x) = λ‖x‖₂. */
  public static ProxFunction l2(double lambda) {
    Require.nonNegative("lambda", lambda);
    return ProxFunction.ofKernel(shape -> new L2(lambda));
  }

  /** Returns h(x) = λ₁‖x‖₁ + (λ₂/2)‖x‖². */
  public static ProxFunction elasticNet(double lambda1, double lambda2) {
    return ElasticNet.of(Entries.of("lambda1", lambda1), Entries.of("lambda2", lambda2));
  }

  /**
   * Returns h(x) = λ Σ ‖x_g‖₂.
   *
   * @throws IllegalArgumentException if groups overlap or hold a negative index
   */
  public static ProxFunction groupL2(double lambda, int[][] groups) {
    return GroupL2.of(weight(lambda), groups);
  }

  /**
   * Returns h(x) = Σ λ_g‖x_g‖₂.
   *
   * @throws IllegalArgumentException if groups overlap or hold a negative index, or there is not
   *     one weight for each
   */
  public static ProxFunction groupL2(double[] weights, int[][] groups) {
    return GroupL2.of(Entries.of("weights", weights), groups);
  }

  /** Returns λ times the sum of the rows' l2 norms. A row runs along the last axis. */
  public static ProxFunction rowL2(double lambda) {
    return GroupL2.ofRows(weight(lambda));
  }

  /** Returns λ times the sum of the columns' l2 norms. A column runs along the first axis. */
  public static ProxFunction columnL2(double lambda) {
    return GroupL2.ofColumns(weight(lambda));
  }

  /**
   * Returns h(x) = λ Σ max(0, 1 − yᵢxᵢ). Labels that are all 0 or 1 stand for −1 and 1.
   *
   * @throws IllegalArgumentException if other labels hold a 0, or are not finite
   */
  public static ProxFunction hinge(double lambda, INDArray y) {
    return PiecewiseLinear.hinge(lambda, Entries.of("y", y));
  }

  /**
   * Returns h(x) = λ Σ max(τxᵢ, (τ − 1)xᵢ), the loss of quantile regression.
   *
   * @throws IllegalArgumentException if τ is outside [0, 1]
   */
  public static ProxFunction pinball(double lambda, double tau) {
    return PiecewiseLinear.pinball(lambda, tau);
  }

  /** Returns λh(x), for a finite λ. At λ = 0 it is 0 on the domain of h and +∞ off it. */
  public static ProxFunction scale(double lambda, ProxFunction h) {
    return Transformed.of(h, Transform.scaling(finiteWeight("lambda", lambda), 1));
  }

  /**
   * Returns h(sx).
   *
   * @throws IllegalArgumentException if s is 0 or not finite
   */
  public static ProxFunction precompose(ProxFunction h, double s) {
    Require.that(s != 0 && Double.isFinite(s), "s", "nonzero and finite", s);
    return Transformed.of(h, Transform.scaling(1, s));
  }

  /**
   * Returns the set of x with sx in the given set; see {@link #precompose(ProxFunction, double)}.
   */
  public static Indicator precompose(Indicator set, double s) {
    return asSet(precompose((ProxFunction) set, s));
  }

  /** Returns h(x − c), for a finite c. */
  public static ProxFunction translate(ProxFunction h, INDArray c) {
    return Transformed.of(h, Transform.translation(Entries.of("c", c).finite()));
  }

  /** Returns the set moved by a finite c. */
  public static Indicator translate(Indicator set, INDArray c) {
    return asSet(translate((ProxFunction) set, c));
  }

  /** Returns h(x) + ⟨c, x⟩, for a finite c. */
  public static ProxFunction plusLinear(ProxFunction h, INDArray c) {
    return Transformed.of(h, Transform.plusLinear(Entries.of("c", c).finite()));
  }

  /** Returns h(x) + (ρ/2)‖x − c‖², for finite ρ ≥ 0 and c. */
  public static ProxFunction plusQuadratic(ProxFunction h, double rho, INDArray c) {
    return Transformed.of(
        h, Transform.plusQuadratic(finiteWeight("rho", rho), Entries.of("c", c).finite()));
  }

  /**
   * Returns h*(y) = sup ⟨x, y⟩ − h(x), for a convex h. Where its value is not known, solvers do
   * without it and {@code value} throws an {@link UnsupportedOperationException}.
   */
  public static ProxFunction conjugate(ProxFunction h) {
    Require.present("h", h);
    return ProxFunction.ofKernel(
        shape -> ConjugateKernel.dualOf(h.kernel(shape), Shapes.size(shape)));
  }

  private static Indicator asSet(ProxFunction indicator) {
    return KernelSet.of(indicator::kernel);
  }

  private static Entries weight(double lambda) {
    return Entries.of("lambda", lambda).nonNegative();
  }

  private static double finiteWeight(String name, double weight) {
    return Require.finite(name, Require.nonNegative(name, weight));
  }
}
