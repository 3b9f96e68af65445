package org.tfocs.ops.internal.transforms;

/** An orthonormal transform of one line of an array, for one thread. */
interface LineTransform {
  /** Transforms the line in place. */
  void forward(double[] line);

  /** Undoes {@link #forward} in place. */
  void inverse(double[] line);
}
