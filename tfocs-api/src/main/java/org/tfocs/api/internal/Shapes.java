package org.tfocs.api.internal;

import java.util.Arrays;

/** Arithmetic on array shapes. */
public final class Shapes {
  private static final long MAX_ENTRIES = Integer.MAX_VALUE - 8;

  private Shapes() {}

  /** Returns a copy of a shape that a kernel can hold. */
  public static long[] checked(String name, long[] shape) {
    long[] copy = Require.present(name, shape).clone();
    size(name, copy);
    return copy;
  }

  /** Returns the number of entries. */
  public static int size(long[] shape) {
    return size("the shape", shape);
  }

  private static int size(String name, long[] shape) {
    long size = 1;
    for (long extent : shape) {
      if (extent < 1) {
        throw new IllegalArgumentException(
            name + " must have no empty or negative axis, but is " + Arrays.toString(shape));
      }
      if (extent > MAX_ENTRIES / size) {
        throw new IllegalArgumentException(
            name + " " + Arrays.toString(shape) + " has more than " + MAX_ENTRIES + " entries");
      }
      size *= extent;
    }
    return (int) size;
  }

  /** Returns whether two shapes agree but for axes of length 1, as [n], [n, 1] and [1, n] do. */
  public static boolean fit(long[] a, long[] b) {
    int i = 0;
    int j = 0;
    while (true) {
      while (i < a.length && a[i] == 1) {
        i++;
      }
      while (j < b.length && b[j] == 1) {
        j++;
      }
      if (i == a.length || j == b.length) {
        return i == a.length && j == b.length;
      }
      if (a[i++] != b[j++]) {
        return false;
      }
    }
  }

  /** Returns a flat row-major index as a person reads it, such as "[2, 0]". */
  public static String position(long[] shape, long flatIndex) {
    long[] position = new long[shape.length];
    long rest = flatIndex;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      position[axis] = rest % shape[axis];
      rest /= shape[axis];
    }
    return Arrays.toString(position);
  }
}
