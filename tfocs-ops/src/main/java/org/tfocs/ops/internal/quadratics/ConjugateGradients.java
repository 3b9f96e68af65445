package org.tfocs.ops.internal.quadratics;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.tfocs.api.internal.Checkpoint;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.Rounding;

/**
 * Conjugate gradients, run until the residual is down to rounding, from the best multiple of the
 * last solution. The solution is NaN if G shows itself indefinite or the method does not converge.
 */
final class ConjugateGradients implements Resolvent {
  /** A step beyond this over ‖G‖ is cut to it, since 1 / step would be lost in G's rounding. */
  private static final double LARGEST_CONDITION = 1e12;

  private final BiConsumer<double[], double[]> times;
  private final double[] solution;
  private final double[] direction;
  private final double[] image;
  private double longestStep = Double.NaN;

  /** Creates a solver for the G whose product with its first argument goes into its second. */
  ConjugateGradients(int size, BiConsumer<double[], double[]> times) {
    this.times = times;
    this.solution = new double[size];
    this.direction = new double[size];
    this.image = new double[size];
  }

  @Override
  public void solve(double[] r, double step, double negligible) {
    double size = Vectors.norm(r);
    if (size == 0) {
      return;
    }
    // At norm 1 no square overflows, and the last solution is of about the right size.
    Vectors.scale(1 / size, r, r);
    // A small step is met to full relative accuracy, at the cost of a product or two.
    double tolerance = Math.min(Rounding.SLACK, Math.max(Rounding.EPSILON, negligible / size));
    if (Double.isFinite(size) && iterate(r, Math.min(step, longestStep()), tolerance)) {
      Vectors.scale(size, solution, r);
    } else {
      Arrays.fill(solution, 0);
      Arrays.fill(r, Double.NaN);
    }
  }

  private double longestStep() {
    if (Double.isNaN(longestStep)) {
      SplittableRandom random = new SplittableRandom(1);
      Arrays.setAll(direction, i -> random.nextGaussian());
      times.accept(direction, image);
      longestStep = LARGEST_CONDITION * Vectors.norm(direction) / Vectors.norm(image);
    }
    return longestStep;
  }

  private boolean iterate(double[] residual, double step, double tolerance) {
    double warmth = Vectors.maxAbs(solution) == 0 ? 0 : curvature(solution, step);
    double multiple = warmth > 0 ? Vectors.dot(solution, residual) / warmth : 0;
    Vectors.scale(multiple, solution, solution);
    if (multiple != 0) {
      Vectors.addScaled(residual, -multiple, image, residual);
    }
    Vectors.copy(residual, direction);
    double square = Vectors.dot(residual, residual);
    for (long left = 10_000 + 20L * residual.length; square > tolerance * tolerance; left--) {
      Checkpoint.pass();
      double curvature = curvature(direction, step);
      if (!(curvature > 0) || left == 0) {
        return false;
      }
      Vectors.addScaled(solution, square / curvature, direction, solution);
      Vectors.addScaled(residual, -square / curvature, image, residual);
      double previous = square;
      square = Vectors.dot(residual, residual);
      Vectors.addScaled(residual, square / previous, direction, direction);
    }
    return !Double.isNaN(square);
  }

  /** Leaves (I / step + G)d in {@link #image}, and returns its product with d. */
  private double curvature(double[] d, double step) {
    times.accept(d, image);
    Vectors.addScaled(image, 1 / step, d, image);
    return Vectors.dot(d, image);
  }
}
