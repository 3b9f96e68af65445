package org.tfocs.internal;

/** What a method shows of its state. A quantity that it does not have is NaN. */
public record Reading(
    double objective, double lipschitz, double primalResidual, double dualResidual) {

  /** Returns a reading of the objective alone. */
  public static Reading of(double objective) {
    return new Reading(objective, Double.NaN, Double.NaN, Double.NaN);
  }

  /** Returns an error over a size, and at most 1. */
  public static double relative(double error, double size) {
    return error == 0 ? 0 : error / Math.max(size, error);
  }

  /** Returns this reading with another objective. */
  public Reading withObjective(double other) {
    return new Reading(other, lipschitz, primalResidual, dualResidual);
  }
}
