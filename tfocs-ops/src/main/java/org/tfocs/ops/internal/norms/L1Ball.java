package org.tfocs.ops.internal.norms;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.prox.Lengths;
import org.tfocs.ops.internal.search.WaterLevel;

/** The set ‖x‖₁ ≤ r. Its projection soft-thresholds at the water level of the magnitudes. */
public final class L1Ball extends Ball {
  private final int size;
  private final WaterLevel water;

  /** Creates the ball of this radius in this many entries. */
  public L1Ball(double radius, int size) {
    super(radius);
    this.size = size;
    this.water = new WaterLevel(size);
  }

  @Override
  double norm(double[] x) {
    return Lengths.l1(x);
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    if (norm(v) <= radius) {
      Vectors.copy(v, out);
      return;
    }
    water.find(v, true, radius);
    for (int i = 0; i < v.length; i++) {
      out[i] = water.excess(v[i]) - water.excess(-v[i]);
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new LInf(radius, size));
  }
}
