package org.tfocs.regression;

import org.tfocs.ops.Loss;

/** The distribution of the response, which sets the loss ℓ(η, y) of a score η. */
public enum Family {
  /** ℓ = ½(η − y)², and the mean is η. */
  GAUSSIAN,
  /** ℓ = log(1 + exp η) − yη, and the mean is 1 / (1 + exp −η). Labels are 0 and 1, or ±1. */
  BINOMIAL,
  /** ℓ = exp η − yη, and the mean is exp η. Counts are 0 or more, and need not be whole. */
  POISSON;

  /** Returns ℓ, apart from any labels. */
  public Loss loss() {
    return switch (this) {
      case GAUSSIAN -> Loss.squared();
      case BINOMIAL -> Loss.logistic();
      case POISSON -> Loss.poisson();
    };
  }

  /** Returns the mean response at a score η: the inverse of the link function. */
  public double mean(double score) {
    return switch (this) {
      case GAUSSIAN -> score;
      case BINOMIAL -> 1 / (1 + Math.exp(-score));
      case POISSON -> Math.exp(score);
    };
  }

  /**
   * Returns the score η that has this mean: the link function. It is infinite at the ends of the
   * means' range, and NaN beyond them.
   */
  public double score(double mean) {
    return switch (this) {
      case GAUSSIAN -> mean;
      case BINOMIAL -> Math.log(mean) - Math.log1p(-mean);
      case POISSON -> Math.log(mean);
    };
  }

  /** Returns the least loss that any score can have for y, from which the deviance is measured. */
  double leastLoss(double y) {
    return this == POISSON && y > 0 ? y - y * Math.log(y) : 0;
  }
}
