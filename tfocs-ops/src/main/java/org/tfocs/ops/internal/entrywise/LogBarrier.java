package org.tfocs.ops.internal.entrywise;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.ops.internal.prox.Entrywise;

/** h(x) = −λ Σ log xᵢ, for λ &gt; 0. Its conjugate is h(−y) + Σ λ(log λ − 1). */
public final class LogBarrier extends Entrywise {
  private final double lambda;
  private final boolean conjugated;

  /** Creates the barrier. */
  public LogBarrier(double lambda) {
    this(lambda, false);
  }

  private LogBarrier(double lambda, boolean conjugated) {
    this.lambda = lambda;
    this.conjugated = conjugated;
  }

  @Override
  public double value(int i, double x) {
    return conjugated ? barrier(-x / lambda) - lambda : barrier(x);
  }

  private double barrier(double x) {
    return x <= 0 ? Double.POSITIVE_INFINITY : -lambda * Math.log(x);
  }

  @Override
  public double prox(int i, double v, double step) {
    return conjugated ? -positiveRoot(-v, step * lambda) : positiveRoot(v, step * lambda);
  }

  /** Solves x² − vx − t = 0 without cancellation. */
  private static double positiveRoot(double v, double t) {
    double root = Math.abs(v) < 1e150 ? Math.sqrt(v * v + 4 * t) : Math.hypot(v, 2 * Math.sqrt(t));
    return Math.max(v > 0 ? (v + root) / 2 : 2 * t / (root - v), Double.MIN_VALUE);
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new LogBarrier(lambda, !conjugated));
  }
}
