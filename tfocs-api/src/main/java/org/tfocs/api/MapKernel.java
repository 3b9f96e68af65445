package org.tfocs.api;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * An {@link AffineMap} x ↦ Ax + b bound for one thread. Arrays are flat, row-major and of exactly
 * the map's sizes. Input and output are different arrays, and the output's old contents are
 * ignored.
 */
public interface MapKernel {
  /** Writes Ax, without the offset, into {@code out}. */
  void forward(double[] x, double[] out);

  /** Writes Aᵀy into {@code out}. */
  void adjoint(double[] y, double[] out);

  /** Adds b to {@code y}. */
  default void addOffset(double[] y) {}

  /** Returns the columns of A, if it is stored as a matrix. */
  default Optional<Columns> columns() {
    return Optional.empty();
  }

  /**
   * Returns whether A is made of stored matrices alone (by products, transposes, scalings and
   * stacks), so that a solver may take its rows and columns by products with unit vectors.
   */
  default boolean isExplicit() {
    return columns().isPresent();
  }

  /** Returns s, if A = sI on the flat entries. */
  default OptionalDouble identityMultiple() {
    return OptionalDouble.empty();
  }

  /** Returns the largest singular value of A, if it is known without iterating. */
  default OptionalDouble norm() {
    OptionalDouble multiple = identityMultiple();
    return multiple.isPresent() ? OptionalDouble.of(Math.abs(multiple.getAsDouble())) : multiple;
  }
}
