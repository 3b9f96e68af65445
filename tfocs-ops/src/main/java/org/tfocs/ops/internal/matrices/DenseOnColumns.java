package org.tfocs.ops.internal.matrices;

import java.util.Arrays;
import java.util.Optional;
import org.tfocs.api.Columns;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.KernelMap;
import org.tfocs.ops.internal.linalg.Blas;
import org.tfocs.ops.internal.linalg.RepeatedColumns;
import org.tfocs.ops.internal.linalg.Scratch;

/** X ↦ AX for a dense A, which is A ⊗ I on the flat entries. */
final class DenseOnColumns extends KernelMap {
  private static final long serialVersionUID = 1L;

  /** A column multiplied by a loop costs about as much as this many by BLAS. */
  private static final int LOOP_COST = 24;

  private final DenseStorage storage;
  private final int width;

  DenseOnColumns(DenseStorage storage, int width) {
    super(new long[] {storage.columns(), width}, new long[] {storage.rows(), width});
    this.storage = storage;
    this.width = width;
  }

  @Override
  public MapKernel kernel() {
    DenseProducts lines = new DenseProducts(storage);
    lines.requireFinite();
    int[] used = new int[storage.columns() / LOOP_COST];
    return new MapKernel() {
      @Override
      public void forward(double[] x, double[] out) {
        int count = findRows(x, used);
        if (count < 0) {
          multiply(!storage.byRows, x, out);
        } else {
          multiplyRows(x, used, count, out);
        }
      }

      @Override
      public void adjoint(double[] y, double[] out) {
        multiply(storage.byRows, y, out);
      }

      @Override
      public Optional<Columns> columns() {
        return Optional.of(
            new RepeatedColumns(
                new StoredMatrixKernel(lines, storage.byRows),
                storage.rows(),
                storage.columns(),
                width));
      }
    };
  }

  /**
   * Lists the rows of X that are not zero and returns their number, or −1 as soon as there are too
   * many.
   */
  private int findRows(double[] x, int[] used) {
    DenseStorage.requireLength("input", x, (long) width * storage.columns());
    int count = 0;
    for (int at = 0; at < x.length; at++) {
      if (x[at] != 0) {
        if (count == used.length) {
          return -1;
        }
        used[count++] = at / width;
        at += width - 1 - at % width;
      }
    }
    return count;
  }

  private void multiplyRows(double[] x, int[] used, int count, double[] out) {
    DenseStorage.requireLength("output", out, (long) width * storage.rows());
    Arrays.fill(out, 0);
    storage.requireOpen();
    try {
      for (int i = 0; i < storage.rows(); i++) {
        for (int k = 0; k < count; k++) {
          int line = storage.byRows ? i : used[k];
          double entry =
              storage.window(line).get(storage.start(line) + (storage.byRows ? used[k] : i));
          for (int l = 0; l < width; l++) {
            out[i * width + l] += entry * x[used[k] * width + l];
          }
        }
      }
    } finally {
      storage.keepAlive();
    }
  }

  private void multiply(boolean transpose, double[] x, double[] out) {
    DenseStorage.requireLength(
        "input", x, (long) width * (transpose ? storage.count : storage.length));
    DenseStorage.requireLength(
        "output", out, (long) width * (transpose ? storage.length : storage.count));
    Scratch input = Scratch.input(x.length);
    Scratch output = Scratch.output(out.length);
    input.buffer().put(0, x);
    storage.requireOpen();
    try {
      Blas.gemm(
          transpose,
          false,
          out.length / width,
          width,
          x.length / width,
          storage.pointer(),
          storage.stride(),
          input.pointer(),
          width,
          0,
          output.pointer(),
          width);
    } finally {
      storage.keepAlive();
    }
    output.buffer().get(0, out);
  }
}
