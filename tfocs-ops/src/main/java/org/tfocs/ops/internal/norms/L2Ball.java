package org.tfocs.ops.internal.norms;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.internal.Vectors;

/** The set ‖x‖₂ ≤ r. */
public final class L2Ball extends Ball {
  /** Creates the ball of this radius. */
  public L2Ball(double radius) {
    super(radius);
  }

  @Override
  double norm(double[] x) {
    return Vectors.norm(x);
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    Vectors.scale(feasibleScale(v), v, out);
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new L2(radius));
  }
}
