package org.tfocs.ops.internal.sets;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.DualBall;
import org.tfocs.ops.internal.prox.Rounding;

/** A closed convex cone, known by its projection. Its polar is what projects to 0. */
abstract class Cone implements ConjugateKernel {
  private final double[] projected;

  Cone(int size) {
    projected = new double[size];
  }

  /** Replaces x with its projection. */
  abstract void project(double[] x);

  @Override
  public final double value(double[] x) {
    prox(x, 1, projected);
    return Rounding.indicator(Vectors.distance(x, projected), Vectors.norm(x));
  }

  @Override
  public final void prox(double[] v, double step, double[] out) {
    Vectors.copy(v, out);
    project(out);
  }

  @Override
  public final boolean isIndicator() {
    return true;
  }

  @Override
  public final Optional<Conjugate> conjugate() {
    return DualBall.of(this, this::polarScale, projected.length);
  }

  private double polarScale(double[] y) {
    prox(y, 1, projected);
    return Vectors.norm(projected) <= Rounding.SLACK * Vectors.norm(y) ? 1 : 0;
  }
}
