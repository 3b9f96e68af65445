package org.tfocs.internal.accelerated;

import java.util.function.Consumer;
import org.tfocs.api.internal.Vectors;

/**
 * The methods whose z steps from the first point by all the gradients so far.
 *
 * <pre>
 * z⁺ = prox(z₀ − Σ ∇g(yᵢ) / (θᵢLᵢ), step Σ 1 / (θᵢLᵢ))
 * x⁺ = (1 − θ)x + θz⁺                   Tseng (2008)
 * x⁺ = prox(y − ∇g(y) / L, step 1 / L)  Nesterov (2007)</pre>
 */
final class DualAveraging implements Scheme {
  private final Consumer<Trial> finish;
  private double[] centre;
  private double[] nextCentre;
  private double step;
  private double nextStep;

  private DualAveraging(int size, Consumer<Trial> finish) {
    this.finish = finish;
    this.centre = new double[size];
    this.nextCentre = new double[size];
  }

  static DualAveraging tseng(int size) {
    return new DualAveraging(size, Trial::average);
  }

  static DualAveraging nesterov07(int size) {
    return new DualAveraging(size, Trial::descend);
  }

  @Override
  public void advance(Trial trial) {
    Vectors.combine(1 - trial.pull, centre, trial.pull, trial.y.at, nextCentre);
    Vectors.addScaled(nextCentre, -trial.longStep(), trial.gradient, nextCentre);
    nextStep = (1 - trial.pull) * step + trial.longStep();
    trial.prox(nextCentre, nextStep, trial.anchor(), trial.nextZ);
    finish.accept(trial);
  }

  @Override
  public void accept(Trial trial) {
    double[] old = centre;
    centre = nextCentre;
    nextCentre = old;
    step = nextStep;
  }

  @Override
  public void restart(Trial trial) {
    Vectors.copy(trial.x.at, centre);
    step = 0;
  }
}
