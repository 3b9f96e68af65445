package org.tfocs.api;

/**
 * The capability of a smooth function whose Hessian is quick to multiply by, though it is neither
 * diagonal nor constant. It allows Newton steps on the entries that h leaves free.
 */
@FunctionalInterface
public interface HessianBlocks {
  /**
   * Returns the Hessian's rows and columns on these entries, which increase, at an x in the domain.
   * It need last only until the next call of this method.
   */
  Block at(double[] x, int[] entries);

  /**
   * Returns false if Newton steps on the free entries would not gain, as where the blocks are
   * singular and have no preconditioner. The products then only stand in for differences of the
   * gradient.
   */
  default boolean suitsNewtonSteps() {
    return true;
  }

  /** A square block of the Hessian. Its vectors have one number for each of its entries. */
  @FunctionalInterface
  interface Block {
    /** Writes the product with {@code d} into {@code out}, which is not {@code d}. */
    void times(double[] d, double[] out);

    /**
     * Writes the product with a positive definite matrix that is near a multiple of the block's
     * inverse.
     */
    default void precondition(double[] r, double[] out) {
      System.arraycopy(r, 0, out, 0, r.length);
    }
  }
}
