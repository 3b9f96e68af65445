package org.tfocs.internal.problem;

import org.tfocs.api.SmoothKernel;
import org.tfocs.api.internal.Vectors;

/**
 * The smooth part of an augmented Lagrangian: f(u) + G_ρ(w + z/ρ) of the stacked (u, w), where G_ρ
 * is the Moreau envelope of the terms. Its gradient in w is the next z.
 */
public final class AugmentedLoss implements SmoothKernel {
  private final SmoothKernel f;
  private final TermStack terms;
  private final boolean hasValues;
  private final double[] argument;
  private final double[] lossGradient;

  /** The multipliers, behind as many unused entries as f has arguments. */
  private final double[] z;

  private double rho;

  /**
   * Starts from a candidate's duals.
   *
   * @param hasValues false to have f's value alone, which marks the domain
   */
  public AugmentedLoss(
      SmoothKernel f,
      int smoothSize,
      TermStack terms,
      Candidate start,
      double rho,
      boolean hasValues) {
    this.f = f;
    this.terms = terms;
    this.hasValues = hasValues;
    this.rho = rho;
    this.argument = new double[smoothSize];
    this.lossGradient = new double[smoothSize];
    this.z = new double[smoothSize + terms.map().outputs()];
    start.stackDuals(z, smoothSize);
  }

  @Override
  public double value(double[] stacked) {
    if (hasValues) {
      return valueAndGradient(stacked, new double[stacked.length]);
    }
    System.arraycopy(stacked, 0, argument, 0, argument.length);
    return f.value(argument);
  }

  @Override
  public double valueAndGradient(double[] stacked, double[] gradient) {
    System.arraycopy(stacked, 0, argument, 0, argument.length);
    double value = f.valueAndGradient(argument, lossGradient);
    System.arraycopy(lossGradient, 0, gradient, 0, argument.length);
    terms.multiplier(z, rho, stacked, argument.length, gradient);
    return hasValues ? value + terms.lastEnvelope(rho) : value;
  }

  /** Returns ρ. */
  public double rho() {
    return rho;
  }

  /** Returns ‖z⁺ − z‖, given a gradient. Over ρ, it is how far w is from g's graph. */
  public double dualStep(double[] gradient) {
    double sum = 0;
    for (int i = argument.length; i < z.length; i++) {
      sum += (gradient[i] - z[i]) * (gradient[i] - z[i]);
    }
    return Math.sqrt(sum);
  }

  /** Returns ‖z⁺‖, given a gradient. */
  public double dualNorm(double[] gradient) {
    return Math.sqrt(Vectors.dot(gradient, gradient, argument.length, z.length));
  }

  /** Moves z to the z⁺ in a gradient, and sets ρ. */
  public void advance(double[] gradient, double nextRho) {
    System.arraycopy(gradient, argument.length, z, argument.length, z.length - argument.length);
    rho = nextRho;
  }

  /** Gives a candidate the z⁺ in a gradient. */
  public void propose(double[] gradient, Candidate candidate) {
    candidate.setDuals(gradient, argument.length);
  }
}
