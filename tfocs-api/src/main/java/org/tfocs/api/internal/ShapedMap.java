package org.tfocs.api.internal;

import org.tfocs.api.AffineMap;

/** A map that stores its two shapes. */
abstract class ShapedMap implements AffineMap {
  private static final long serialVersionUID = 1L;

  private final long[] inputShape;
  private final long[] outputShape;

  ShapedMap(long[] inputShape, long[] outputShape) {
    this.inputShape = Shapes.checked("inputShape", inputShape);
    this.outputShape = Shapes.checked("outputShape", outputShape);
  }

  @Override
  public final long[] inputShape() {
    return inputShape.clone();
  }

  @Override
  public final long[] outputShape() {
    return outputShape.clone();
  }

  /** Returns the number of entries of x. */
  public final int inputSize() {
    return Shapes.size(inputShape);
  }

  /** Returns the number of entries of Ax + b. */
  public final int outputSize() {
    return Shapes.size(outputShape);
  }
}
