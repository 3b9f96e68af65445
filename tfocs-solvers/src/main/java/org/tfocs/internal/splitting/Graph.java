package org.tfocs.internal.splitting;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.ProxKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.BoundMap;
import org.tfocs.internal.Noise;

/**
 * ⟨q, x⟩ + (s/2)‖x‖² on the graph w = Cx + c. With d = 1 + ts, its prox at (v, u) and step t is
 *
 * <pre>x = x₀ − (dI + CᵀC)⁻¹Cᵀ(Cx₀ + c − u),    x₀ = (v − tq) / d</pre>
 *
 * <p>If CᵀC = νI, as in consensus, or CCᵀ = νI, as in exchange, the inverse is a division.
 */
final class Graph implements Coupling {
  private final BoundMap map;
  private final Split split;
  private final double[] x;
  private final double[] move;
  private final double[] residual;
  private final double frame;
  private final boolean rowsAreOrthogonal;
  private final @Nullable ProxKernel resolvent;

  Graph(BoundMap map, Split split) {
    this.map = map;
    this.split = split;
    this.x = new double[map.inputs()];
    this.move = new double[map.inputs()];
    this.residual = new double[map.outputs()];
    this.rowsAreOrthogonal = map.outputs() <= map.inputs();
    this.frame = frameBound(map);
    this.resolvent = Double.isNaN(frame) ? Resolvents.ofGram(map) : null;
  }

  /** Returns ν if the smaller of CᵀC and CCᵀ is νI, and otherwise NaN. */
  static double frameBound(BoundMap map) {
    BoundMap tall = map.outputs() <= map.inputs() ? map.transposed() : map;
    double[] probe = Noise.gaussian(new SplittableRandom(1), new double[tall.inputs()]);
    double[] image = new double[tall.outputs()];
    double[] back = new double[tall.inputs()];
    tall.forward(probe, image);
    tall.adjoint(image, back);
    double bound = Vectors.dot(probe, back) / Vectors.dot(probe, probe);
    Vectors.addScaled(back, -bound, probe, back);
    return Vectors.norm(back) <= 1e-12 * bound * Vectors.norm(probe) ? bound : Double.NaN;
  }

  @Override
  public void prox(double[] stacked, double step) {
    int n = x.length;
    double d = 1 + step * split.curvature;
    double[] linear = split.linear;
    double[] offset = map.offset();
    for (int j = 0; j < n; j++) {
      x[j] = (stacked[j] - step * linear[j]) * (1 / d);
    }
    map.forward(x, residual);
    for (int i = 0; i < residual.length; i++) {
      residual[i] += offset[i] - stacked[n + i];
    }
    map.adjoint(residual, move);
    if (resolvent == null) {
      Vectors.addScaled(x, -1 / (d + frame), move, x);
    } else {
      resolvent.prox(move, 1 / d, move);
      Vectors.addScaled(x, -1 / d, move, x);
    }
    System.arraycopy(x, 0, stacked, 0, n);
    if (resolvent == null && rowsAreOrthogonal) {
      for (int i = 0; i < residual.length; i++) {
        stacked[n + i] += residual[i] * (d / (d + frame));
      }
    } else {
      map.apply(x, residual);
      System.arraycopy(residual, 0, stacked, n, residual.length);
    }
  }
}
