package org.tfocs.api;

import org.tfocs.api.internal.LambdaIndicator;
import org.tfocs.api.internal.Require;

/** A closed set, as the function that is 0 on it and +∞ off it. Its prox projects, at any step. */
public interface Indicator extends ProxFunction {
  /**
   * Returns the set with this projection. A point belongs to it when the projection moves it by
   * less than 1e-9 of its norm.
   */
  static Indicator of(ArrayFunction projection) {
    return new LambdaIndicator(Require.present("projection", projection));
  }
}
