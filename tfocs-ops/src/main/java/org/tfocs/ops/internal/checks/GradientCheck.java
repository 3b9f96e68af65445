package org.tfocs.ops.internal.checks;

import static org.tfocs.ops.internal.checks.Mistake.figure;

import java.util.Optional;
import java.util.SplittableRandom;
import org.tfocs.api.SmoothFunction;
import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Shapes;
import org.tfocs.api.internal.Vectors;

/** Compares a gradient with central differences, at whichever step they are most settled. */
public final class GradientCheck {
  private static final int EVERY_ENTRY_UP_TO = 64;
  private static final int DIRECTIONS = 16;
  private static final double TOLERANCE = 1e-6;
  private static final double SHRINK = 3;

  private final SmoothFunction function;
  private final SmoothKernel kernel;
  private final double[] x;
  private final long[] shape;
  private final double[] trial;

  /** A measured derivative, and how far off it may be. */
  private record Slope(double value, double error) {
    double doubt() {
      return error / Math.abs(value);
    }
  }

  /** Prepares the check at x. */
  public GradientCheck(SmoothFunction function, double[] x, long[] shape) {
    this.function = function;
    this.kernel = function.kernel(shape);
    this.x = x;
    this.shape = shape;
    this.trial = new double[x.length];
  }

  /** Returns what held, or throws a {@link Mistake}. */
  public String run() {
    Conduct.keepsArgument("the value", function::value, x, shape);
    double value = kernel.value(x.clone());
    if (!Double.isFinite(value)) {
      throw new Mistake("the value at x is " + value + ": check at a point inside the domain");
    }
    Conduct.keepsArgument("the gradient", function::gradient, x, shape);
    double[] gradient = Conduct.result("the gradient", kernel::valueAndGradient, x, x.length);
    double alongside = kernel.valueAndGradient(x, new double[x.length]);
    if (!(Math.abs(alongside - value) <= TOLERANCE * Math.abs(value) + roundingOf(gradient))) {
      throw new Mistake(
          "value returns " + figure(value) + ", but valueAndGradient " + figure(alongside));
    }
    return compare(gradient);
  }

  private double roundingOf(double[] gradient) {
    return 1e-12 * Vectors.norm(gradient) * Vectors.norm(x);
  }

  private String compare(double[] gradient) {
    boolean byEntry = x.length <= EVERY_ENTRY_UP_TO;
    double[] claimed = new double[byEntry ? x.length : DIRECTIONS];
    double[] measured = new double[claimed.length];
    double allowed = TOLERANCE * Vectors.norm(gradient) / Math.sqrt(x.length);
    SplittableRandom random = new SplittableRandom(1);
    int worst = -1;
    double worstExcess = 0;
    double resolution = 0;
    for (int k = 0; k < claimed.length; k++) {
      double[] direction = byEntry ? new double[x.length] : Conduct.direction(random, x.length);
      if (byEntry) {
        direction[k] = 1;
      }
      Slope slope = slope(direction);
      claimed[k] = Vectors.dot(gradient, direction);
      measured[k] = slope.value;
      resolution = Math.max(resolution, allowed + 4 * slope.error);
      double excess = Math.abs(claimed[k] - measured[k]) - allowed - 4 * slope.error;
      if (excess > worstExcess) {
        worst = k;
        worstExcess = excess;
      }
    }
    if (worst < 0) {
      return "the gradient agrees with differences of the value, to within " + figure(resolution);
    }
    Optional<String> multiple = Conduct.asMultiple(claimed, measured);
    throw new Mistake(
        "the gradient %s: %s it gives %s, but differences of the value give %s, a gap of %s"
            .formatted(
                multiple.orElse("does not match the value"),
                byEntry ? "at " + Shapes.position(shape, worst) : "along a random direction",
                figure(claimed[worst]),
                figure(measured[worst]),
                figure(Math.abs(claimed[worst] - measured[worst]))));
  }

  /**
   * Shrinks the step from above both 1 and x's size to far below both, since f may vary on either
   * scale, and takes the Richardson estimate that differs least from its neighbours.
   */
  private Slope slope(double[] direction) {
    double size = Vectors.maxAbs(x) > 0 ? Vectors.maxAbs(x) : 1;
    Slope best = new Slope(0, Double.POSITIVE_INFINITY);
    double difference = Double.NaN;
    double estimate = Double.NaN;
    double change = Double.NaN;
    for (double h = Math.max(size, 1) / 7; h > 1e-13 * Math.min(size, 1); h /= SHRINK) {
      double above = valueAt(h, direction);
      double below = valueAt(-h, direction);
      double finer = (above - below) / (2 * h);
      double next = finer + (finer - difference) / (SHRINK * SHRINK - 1);
      double rounding = (Math.ulp(above) + Math.ulp(below) + Math.ulp(size) * Math.abs(finer)) / h;
      Slope slope = new Slope(estimate, Math.max(change, Math.abs(next - estimate)) + rounding);
      if (slope.doubt() < 0.1
          ? slope.doubt() < best.doubt()
          : best.doubt() >= 0.1 && slope.error < best.error) {
        best = slope;
      }
      if (best.doubt() < 1e-9 || (best.doubt() < 1e-4 && slope.error > 100 * best.error)) {
        break;
      }
      change = Math.abs(next - estimate);
      estimate = next;
      difference = finer;
    }
    if (best.error == Double.POSITIVE_INFINITY) {
      throw new Mistake("the value is not finite around x: check at a point inside the domain");
    }
    return best;
  }

  private double valueAt(double step, double[] direction) {
    Vectors.addScaled(x, step, direction, trial);
    return kernel.value(trial);
  }
}
