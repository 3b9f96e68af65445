package org.tfocs.ops;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.Indicator;
import org.tfocs.api.internal.Require;
import org.tfocs.ops.internal.entrywise.Box;
import org.tfocs.ops.internal.norms.GroupBalls;
import org.tfocs.ops.internal.norms.L2Ball;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.KernelSet;

/**
 * Sets, as indicators: the prox projects, and the value is 0 or +∞. A point that misses a set by
 * 1e-9 of the sizes involved counts as inside, so a set accepts its own projections at any scale.
 *
 * <p>A set takes its shape from its argument, and copies its parameters. A radius may be 0 or +∞.
 * Every factory throws an {@link IllegalArgumentException} that names the parameter if it is null,
 * NaN, or a negative radius. An argument whose shape does not suit the set is refused in the same
 * way when the two first meet.
 */
public final class Sets {
  private Sets() {}

  /** Returns the set x = 0. */
  public static Indicator origin() {
    return box(0, 0);
  }

  /** Returns the set x = c, for a finite c. */
  public static Indicator point(INDArray c) {
    Entries point = Entries.of("c", c).finite();
    return Box.of(point, point);
  }

  /** Returns the set x ≥ 0. */
  public static Indicator nonNegative() {
    return box(0, Double.POSITIVE_INFINITY);
  }

  /**
   * Returns the set where every entry is in [lower, upper]. Either end may be infinite.
   *
   * @throws IllegalArgumentException if the set is empty
   */
  public static Indicator box(double lower, double upper) {
    return Box.of(Entries.of("lower", lower), Entries.of("upper", upper));
  }

  /**
   * Returns the set lower ≤ x ≤ upper. Bounds may be infinite.
   *
   * @throws IllegalArgumentException if the set is empty, or the two shapes differ
   */
  public static Indicator box(INDArray lower, INDArray upper) {
    return Box.of(Entries.of("lower", lower), Entries.of("upper", upper));
  }

  /** Returns the set ‖x‖₂ ≤ r. */
  public static Indicator l2Ball(double radius) {
    Require.nonNegative("radius", radius);
    return KernelSet.of(shape -> new L2Ball(radius));
  }

  /** Returns the set ‖x‖∞ ≤ r. */
  public static Indicator lInfBall(double radius) {
    return box(0 - Require.nonNegative("radius", radius), radius);
  }

  /**
   * Returns the set where each ‖x_g‖₂ ≤ r_g. Groups are lists of flat row-major indices; entries in
   * no group are free.
   *
   * @throws IllegalArgumentException if groups overlap or hold a negative index, or there is not
   *     one radius for each
   */
  public static Indicator groupBalls(double[] radii, int[][] groups) {
    return GroupBalls.of(Entries.of("radii", radii), groups);
  }
}
