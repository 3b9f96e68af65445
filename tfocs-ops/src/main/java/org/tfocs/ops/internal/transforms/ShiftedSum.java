package org.tfocs.ops.internal.transforms;

import java.util.Arrays;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.KernelMap;

/** x ↦ Σ tapⱼ · (x rolled by shiftⱼ), where a shift is the flat index that entry 0 rolls to. */
final class ShiftedSum extends KernelMap implements MapKernel {
  private static final long serialVersionUID = 1L;

  private final long[] shape;
  private final double[] taps;
  private final int[] shifts;

  ShiftedSum(long[] shape, double[] taps, int[] shifts) {
    super(shape, shape);
    this.shape = shape.clone();
    this.taps = taps;
    this.shifts = shifts;
  }

  @Override
  public MapKernel kernel() {
    return this;
  }

  @Override
  public void forward(double[] x, double[] out) {
    accumulate(-1, x, out);
  }

  @Override
  public void adjoint(double[] y, double[] out) {
    accumulate(1, y, out);
  }

  /** Sets outᵢ = Σ tapⱼ · in[i + sign·shiftⱼ], a row at a time so that the row stays in cache. */
  private void accumulate(int sign, double[] in, double[] out) {
    int width = (int) shape[shape.length - 1];
    Arrays.fill(out, 0);
    for (int row = 0; row < out.length; row += width) {
      for (int j = 0; j < taps.length; j++) {
        int source = moved(row, sign, shifts[j]);
        int column = source % width;
        add(taps[j], in, source, out, row, width - column);
        add(taps[j], in, source - column, out, row + width - column, column);
      }
    }
  }

  private int moved(int index, int sign, int shift) {
    long result = 0;
    long stride = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      result += stride * Math.floorMod(index / stride + sign * (shift / stride), shape[axis]);
      stride *= shape[axis];
    }
    return (int) result;
  }

  private static void add(double tap, double[] in, int from, double[] out, int to, int count) {
    for (int i = 0; i < count; i++) {
      out[to + i] += tap * in[from + i];
    }
  }
}
