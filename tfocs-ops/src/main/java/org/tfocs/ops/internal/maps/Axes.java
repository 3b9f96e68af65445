package org.tfocs.ops.internal.maps;

import java.util.Arrays;

/** Arithmetic on the axes of a row-major array. */
public final class Axes {
  private Axes() {}

  /** Returns the shape with one more axis at its end. */
  public static long[] append(long[] shape, long extent) {
    long[] longer = Arrays.copyOf(shape, shape.length + 1);
    longer[shape.length] = extent;
    return longer;
  }

  /** Returns the distance between neighbours along each axis. */
  public static int[] strides(long[] shape) {
    int[] strides = new int[shape.length];
    int stride = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      strides[axis] = stride;
      stride *= (int) shape[axis];
    }
    return strides;
  }

  /**
   * Returns the flat indices, in row-major order, of a box that starts at {@code corner} in an
   * array of this shape and wraps round its edges.
   */
  public static int[] box(long[] shape, long[] corner, long[] extents) {
    int[] indices = {0};
    for (int axis = 0; axis < shape.length; axis++) {
      int extent = (int) extents[axis];
      int[] longer = new int[indices.length * extent];
      for (int k = 0; k < longer.length; k++) {
        long position = Math.floorMod(corner[axis] + k % extent, shape[axis]);
        longer[k] = (int) (indices[k / extent] * shape[axis] + position);
      }
      indices = longer;
    }
    return indices;
  }
}
