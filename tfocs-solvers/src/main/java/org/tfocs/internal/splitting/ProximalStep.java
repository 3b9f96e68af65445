package org.tfocs.internal.splitting;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tfocs.Status;
import org.tfocs.api.internal.Vectors;
import org.tfocs.internal.problem.Breakdown;
import org.tfocs.internal.problem.Composite;
import org.tfocs.internal.problem.Task;

/**
 * x⁺ = prox_h(x − τ(∇f(x) + Σ Bᵢᵀzᵢ), τ), where 1/τ is the sum of the blocks' weights plus L. The
 * part of f that a {@link Split} keeps goes into the prox, and has no L.
 */
final class ProximalStep implements PrimalStep {
  private final Task task;
  private final Split split;
  private final boolean tilted;
  private final boolean free;
  private final @Nullable LocalGradient smooth;
  private double weight;

  /** Creates the step; {@code smooth} is the gradient of an f that the split leaves out. */
  ProximalStep(Task task, Split split, @Nullable LocalGradient smooth) {
    this.task = task;
    this.split = split;
    this.smooth = smooth;
    this.tilted = smooth != null || Vectors.maxAbs(split.linear) != 0;
    this.free = Composite.isZero(task.problem().h(), task.problem().size());
  }

  @Override
  public void reweigh(List<DualBlock> blocks, double caution) {
    weight = 0;
    for (DualBlock block : blocks) {
      weight += caution * block.weight;
    }
  }

  @Override
  public void take(double[] x, double[] adjointProduct, double[] out) {
    double[] gradient = smooth != null ? smooth.at(x) : split.linear;
    attempt(x, gradient, adjointProduct, out);
    while (smooth != null && !smooth.allows(x, out, Vectors.distance(x, out))) {
      task.counter().backtracked();
      attempt(x, gradient, adjointProduct, out);
    }
  }

  private void attempt(double[] x, double[] gradient, double[] adjointProduct, double[] out) {
    double inverse = inverseStep();
    double step = 1 / (inverse + split.curvature);
    if (!(step > 1e-300)) {
      throw new Breakdown(Status.STALLED, "No step, however short, stays inside the domain.");
    }
    if (tilted) {
      for (int j = 0; j < x.length; j++) {
        out[j] = (inverse * x[j] - (gradient[j] + adjointProduct[j])) * step;
      }
    } else {
      Vectors.combine(inverse * step, x, -step, adjointProduct, out);
    }
    if (!free) {
      task.problem().h().prox(out, step, out);
    }
    Breakdown.unlessFinite(out, "the prox");
  }

  @Override
  public double squaredLength(double length) {
    return inverseStep() * length * length;
  }

  @Override
  public double stationarity(double length) {
    return (inverseStep() + split.curvature) * length;
  }

  @Override
  public double inverseStep() {
    return weight + (smooth != null ? smooth.lipschitz() : 0);
  }

  @Override
  public boolean mayReflect() {
    return smooth == null;
  }
}
