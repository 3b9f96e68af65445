package org.tfocs.ops;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Require;
import org.tfocs.api.internal.Shapes;
import org.tfocs.ops.internal.losses.Huber;
import org.tfocs.ops.internal.losses.LossKernel;
import org.tfocs.ops.internal.losses.Observations;
import org.tfocs.ops.internal.losses.Squared;
import org.tfocs.ops.internal.smooth.HalfSquaredNorm;
import org.tfocs.ops.internal.smooth.Linear;
import org.tfocs.ops.internal.smooth.Scaled;

/**
 * Smooth functions, and the rules that combine them. Each takes its shape from its argument, and
 * costs O(n) for n entries unless it says otherwise. {@link Loss} has the losses with observation
 * weights.
 */
public final class Smooth {
  private Smooth() {}

  /**
   * Returns f(x) = d.
   *
   * @throws IllegalArgumentException if d is not finite
   */
  public static SmoothFunction constant(double d) {
    Require.finite("d", d);
    return SmoothFunction.ofKernel(shape -> new Linear(new double[Shapes.size(shape)], d));
  }

  /**
   * Returns ⟨c, x⟩ + d.
   *
   * @throws IllegalArgumentException if c or d is not finite
   */
  public static SmoothFunction linear(INDArray c, double d) {
    double[] slope = Nd.readFinite("c", c);
    long[] expected = Nd.shape("c", c);
    Require.finite("d", d);
    return SmoothFunction.ofKernel(
        shape -> {
          Require.fit("the linear function's argument", shape, "c", expected);
          return new Linear(slope, d);
        });
  }

  /** Returns ½‖x‖². */
  public static SmoothFunction halfSquaredNorm() {
    return SmoothFunction.ofKernel(shape -> new HalfSquaredNorm());
  }

  /**
   * Returns ½ Σ wᵢxᵢ².
   *
   * @throws IllegalArgumentException if a weight is negative or not finite
   */
  public static SmoothFunction halfSquaredNorm(INDArray w) {
    double[] weights = Observations.nonNegative("w", w);
    long[] expected = Nd.shape("w", w);
    return SmoothFunction.ofKernel(
        shape -> {
          Require.fit("the squared norm's argument", shape, "w", expected);
          return new LossKernel(new Squared(), new double[weights.length], weights);
        });
  }

  /**
   * Returns Σ xᵢ²/(2τ) up to |xᵢ| = τ, then |xᵢ| − τ/2.
   *
   * @throws IllegalArgumentException if τ is not positive and finite
   */
  public static SmoothFunction huber(double tau) {
    Require.positive("tau", tau);
    return SmoothFunction.ofKernel(
        shape -> {
          double[] ones = new double[Shapes.size(shape)];
          Arrays.fill(ones, 1);
          return new LossKernel(new Huber(tau), new double[ones.length], ones);
        });
  }

  /**
   * Returns Σ log(1 + exp(−yᵢxᵢ)), which overflows at no score.
   *
   * @throws IllegalArgumentException unless the labels are ±1, or 0 and 1
   */
  public static SmoothFunction logistic(INDArray y) {
    return Loss.logistic().bind(y);
  }

  /**
   * Returns Σ max(0, 1 − yᵢxᵢ)².
   *
   * @throws IllegalArgumentException unless the labels are ±1, or 0 and 1
   */
  public static SmoothFunction squaredHinge(INDArray y) {
    return Loss.squaredHinge().bind(y);
  }

  /**
   * Returns Σ exp(xᵢ) − yᵢxᵢ.
   *
   * @throws IllegalArgumentException if a count is negative or not finite
   */
  public static SmoothFunction poisson(INDArray y) {
    return Loss.poisson().bind(y);
  }

  /**
   * Returns Σ xᵢ − yᵢ log xᵢ, on xᵢ > 0, or xᵢ ≥ 0 where yᵢ = 0.
   *
   * @throws IllegalArgumentException if a count is negative or not finite
   */
  public static SmoothFunction poissonIdentity(INDArray y) {
    return Loss.poissonIdentity().bind(y);
  }

  /**
   * Returns λf(x). A negative λ turns a convex function into a concave one, to be maximized, and
   * back.
   *
   * @throws IllegalArgumentException if λ is not finite
   */
  public static SmoothFunction scale(double lambda, SmoothFunction f) {
    Require.present("f", f);
    if (Require.finite("lambda", lambda) == 0) {
      return constant(0);
    }
    return SmoothFunction.ofKernel(
        shape -> new Scaled(lambda, f.kernel(shape), Shapes.size(shape)));
  }
}
