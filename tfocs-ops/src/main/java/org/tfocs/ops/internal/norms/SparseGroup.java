package org.tfocs.ops.internal.norms;

import java.util.Optional;
import org.tfocs.api.Conjugate;
import org.tfocs.api.GroupSeparable;
import org.tfocs.api.KernelFactory;
import org.tfocs.api.ProxFunction;
import org.tfocs.ops.internal.prox.ConjugateKernel;
import org.tfocs.ops.internal.prox.DualBall;
import org.tfocs.ops.internal.prox.Entries;
import org.tfocs.ops.internal.prox.Partition;
import org.tfocs.ops.internal.prox.Piecewise;
import org.tfocs.ops.internal.prox.Rounding;

/**
 * h(x) = Σ wᵢ abs(xᵢ) + Σ λ_g‖x_g‖₂. Its prox is that of the first sum, then that of the second.
 */
public final class SparseGroup implements ConjugateKernel, GroupSeparable {
  private static final int NEWTON_LIMIT = 100;

  private final Piecewise l1;
  private final Entries weights;
  private final GroupL2 grouped;
  private final Partition partition;

  private SparseGroup(Entries weights, GroupL2 grouped) {
    this.l1 = new Piecewise(weights.count()).absolute(weights);
    this.weights = weights;
    this.grouped = grouped;
    this.partition = grouped.partition;
  }

  /** Returns the norm with a weight for each entry and for each group. */
  public static ProxFunction of(Entries weights, Entries groupWeights, int[][] groups) {
    weights.nonNegative();
    KernelFactory<GroupL2> grouped =
        Radial.over("groupWeights", groupWeights, groups, 0, GroupL2::new);
    return ProxFunction.ofKernel(shape -> new SparseGroup(weights.fit(shape), grouped.bind(shape)));
  }

  @Override
  public double value(double[] x) {
    return l1.value(x) + grouped.value(x);
  }

  @Override
  public double value(int group, double[] x) {
    double sum = grouped.value(group, x);
    for (int k = 0; k < partition.length(group); k++) {
      sum += l1.value(partition.member(group, k), x[k]);
    }
    return sum;
  }

  @Override
  public void prox(double[] v, double step, double[] out) {
    l1.prox(v, step, out);
    grouped.prox(out, step, out);
  }

  @Override
  public void prox(int group, double[] v, double step) {
    for (int k = 0; k < partition.length(group); k++) {
      v[k] = l1.prox(partition.member(group, k), v[k], step);
    }
    grouped.prox(group, v, step);
  }

  @Override
  public int[][] groups() {
    return partition.groups();
  }

  @Override
  public Optional<GroupSeparable> groupSeparable() {
    return Optional.of(this);
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return DualBall.of(this, this::dualScale, partition.size());
  }

  /** Each ‖soft(sy_g, w)‖ ≤ λ_g. The norm is convex in s, so Newton's steps come down to it. */
  private double dualScale(double[] y) {
    double scale = 1;
    for (int g = 0; g < partition.count(); g++) {
      for (int iteration = 0; iteration < NEWTON_LIMIT; iteration++) {
        double next = newtonStep(g, y, scale);
        boolean settled = !(next < scale * (1 - 4 * Rounding.EPSILON));
        scale = Math.min(scale, next);
        if (settled) {
          break;
        }
      }
    }
    return scale;
  }

  private double newtonStep(int group, double[] y, double scale) {
    double square = 0;
    double slope = 0;
    double held = 0;
    for (int k = 0; k < partition.length(group); k++) {
      int i = partition.member(group, k);
      double excess = scale * Math.abs(y[i]) - weights.get(i);
      if (!(excess <= 0)) {
        square += excess * excess;
        slope += excess * Math.abs(y[i]);
        held += excess * weights.get(i);
      }
    }
    double norm = Math.sqrt(square);
    double radius = grouped.parameters.get(group);
    return norm <= radius ? scale : (held + radius * norm) / slope;
  }
}
