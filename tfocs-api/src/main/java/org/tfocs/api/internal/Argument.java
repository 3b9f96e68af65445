package org.tfocs.api.internal;

import org.nd4j.linalg.api.ndarray.INDArray;

/** The one array that a kernel hands to a user's operator, refilled for each call. */
final class Argument {
  private final long[] shape;
  private final INDArray array;

  Argument(long[] shape) {
    this.shape = shape.clone();
    this.array = Nd.allocate(shape);
  }

  /** Returns the array, now holding these entries. */
  INDArray holding(double[] entries) {
    OffHeapGarbage.noteCall(entries.length);
    Nd.write("the argument of an operator", entries, shape, array);
    return array;
  }

  /** Copies out what an operator returned, which must have this shape. */
  void readAlike(String name, INDArray result, double[] out) {
    Nd.read(name, result, shape, out);
  }
}
