package org.tfocs;

/**
 * The way a problem was solved. Every route ends with the same certificate on the full problem. A
 * later release may add routes, and {@link Algorithm#AUTO} may then choose otherwise.
 */
public enum Route {
  /** The algorithm ran on the problem as written. */
  DIRECT,
  /** The algorithm ran on the dual of the problem plus (μ/2)‖x − x₀‖². */
  SMOOTHED_DUAL,
  /** The algorithm ran inside an augmented Lagrangian. */
  AUGMENTED_LAGRANGIAN,
  /** The problem was solved on a growing set of a matrix's columns. */
  WORKING_SET,
  /** The algorithm ran on the Gram matrix AᵀA. */
  GRAM,
  /** An active-set method pivoted to the exact vertex. */
  ACTIVE_SET,
  /** An interior-point method took Newton steps on the sparse or dense KKT system. */
  INTERIOR_POINT,
  /**
   * Newton steps: on a dense factorisation inside an augmented Lagrangian, or on the free entries.
   */
  NEWTON
}
