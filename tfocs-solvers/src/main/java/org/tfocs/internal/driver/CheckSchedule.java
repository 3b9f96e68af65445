package org.tfocs.internal.driver;

import org.jspecify.annotations.Nullable;
import org.tfocs.Route;

/**
 * Decides when to run the certificate, which costs products. Each one calibrates the method's
 * movement against the true error, and the next is due when the movement predicts success.
 */
final class CheckSchedule {
  /** A prediction this close to the tolerance is trusted; a farther one is checked halfway. */
  private static final double TRUSTED = 100;

  /** The products from which a check counts as costly. */
  private static final int COSTLY = 60;

  private final double tolerance;
  private int checkedAt;
  private int pause;
  private @Nullable Route lastRoute;
  private double error = Double.POSITIVE_INFINITY;
  private double movementThen = Double.POSITIVE_INFINITY;

  CheckSchedule(double tolerance) {
    this.tolerance = tolerance;
  }

  /** Returns the error that this movement suggests. */
  double predictedError(double movement) {
    double predicted = error * (movement / movementThen);
    return Double.isFinite(predicted) && movement > 0 ? predicted : error;
  }

  boolean isDue(int iteration, double movement, Route route) {
    if (route != lastRoute) {
      // A pause that one method earned must not hold up the next.
      lastRoute = route;
      pause = 0;
    }
    if (movement == Double.POSITIVE_INFINITY) {
      return false;
    }
    int since = iteration - checkedAt;
    if (checkedAt == 0 || since >= routineInterval()) {
      return true;
    }
    // Beside a factorisation in every step, a check costs little.
    if (since < pause && route != Route.NEWTON && route != Route.INTERIOR_POINT) {
      return false;
    }
    double target =
        error > TRUSTED * tolerance ? Math.sqrt(Math.min(error, 1) * tolerance) : tolerance;
    return movement == 0
        || movementThen == 0
        || !Double.isFinite(error)
        || predictedError(movement) <= 0.8 * target;
  }

  /** Routine checks catch stalls and divergence, and a movement that has stopped being a guide. */
  private int routineInterval() {
    return Math.max(Math.min(31 + checkedAt, 250), checkedAt / 8);
  }

  /** Takes note of a check that took so many products. */
  void record(int iteration, double movement, double measuredError, long products) {
    boolean misled = !(measuredError < error / 2);
    pause = misled ? Math.min(2 * pause + 1, routineInterval()) : 0;
    // One that costs as much as many steps is not worth repeating before the error is well lower.
    pause =
        products >= COSTLY ? Math.max(pause, (int) Math.min(2 * products, iteration / 2)) : pause;
    checkedAt = iteration;
    error = measuredError;
    movementThen = movement;
  }
}
