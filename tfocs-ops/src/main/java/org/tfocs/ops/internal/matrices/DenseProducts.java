package org.tfocs.ops.internal.matrices;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.Blas;
import org.tfocs.ops.internal.linalg.CompressedColumns;
import org.tfocs.ops.internal.linalg.FiniteCheck;
import org.tfocs.ops.internal.linalg.MatrixPlan;
import org.tfocs.ops.internal.linalg.ParallelLoop;
import org.tfocs.ops.internal.linalg.Scratch;

/** Products with dense lines: by OpenBLAS, unless the matrix is tiny or the vector mostly zero. */
final class DenseProducts implements MatrixStorage {
  /** Up to this many entries, a loop ends before a native call has begun. */
  private static final int TINY = 128;

  /** One entry fetched out of order costs about as much as this many that BLAS streams. */
  private static final int SCATTERED_COST = 24;

  /** One line added by a loop costs about as much as this many that BLAS streams. */
  private static final int LOOP_COST = 6;

  /**
   * Lines gathered together, so that their cache misses overlap and a column is written in whole
   * cache lines.
   */
  static final int TILE = 32;

  private final DenseStorage storage;

  private final boolean tiny;
  private final int[] nonzeros;

  /** Whether the entries are known to be finite. */
  private boolean checked;

  /** Whether the first product is still to come. */
  private boolean fresh = true;

  DenseProducts(DenseStorage storage) {
    this.storage = storage;
    tiny = (long) storage.count * storage.length <= TINY;
    nonzeros =
        new int[tiny ? TINY : Math.max(storage.count / LOOP_COST, storage.length / SCATTERED_COST)];
  }

  /** Checks every entry, or leaves that to the first use under a deferred {@link FiniteCheck}. */
  void checkOnBinding() {
    if (!FiniteCheck.isDeferred()) {
      requireFinite();
    }
  }

  /** Checks every entry in one product: a sum is finite only if its terms are. */
  void requireFinite() {
    if (checked) {
      return;
    }
    double[] sums = new double[storage.count];
    storage.requireOpen();
    try {
      gemv(false, Vectors.filled(storage.length, 1), sums);
      for (int line = 0; line < sums.length; line++) {
        if (!Double.isFinite(sums[line])) {
          requireFinite(line);
        }
      }
    } finally {
      storage.keepAlive();
    }
    checked = true;
  }

  /**
   * Lets a product stand for the check if it took in every entry. The product with 0 that a solve
   * begins with leaves the check to the next one.
   */
  private void checkBy(double[] input, double[] product) {
    if (!checked && !(fresh && Vectors.isAll(input, 0))) {
      checked = Arrays.stream(input).allMatch(entry -> entry != 0) && Vectors.isFinite(product);
      requireFinite();
    }
    fresh = false;
  }

  private void requireFinite(int line) {
    double[] entries = read(line);
    for (int k = 0; k < entries.length; k++) {
      if (!Double.isFinite(entries[k])) {
        throw new IllegalArgumentException(
            "the matrix must be finite, but has %s at [%d, %d]"
                .formatted(entries[k], storage.byRows ? line : k, storage.byRows ? k : line));
      }
    }
  }

  @Override
  public void dotEach(double[] x, double[] out) {
    DenseStorage.requireLength("input", x, storage.length);
    DenseStorage.requireLength("output", out, storage.count);
    storage.requireOpen();
    try {
      int found = findNonzeros(x, tiny ? TINY : x.length / SCATTERED_COST);
      if (found < 0) {
        gemv(false, x, out);
      } else if (found == 0) {
        Arrays.fill(out, 0);
      } else {
        dotNonzeros(x, found, out);
      }
      checkBy(x, out);
    } finally {
      storage.keepAlive();
    }
  }

  @Override
  public void combine(double[] y, double[] out) {
    DenseStorage.requireLength("input", y, storage.count);
    DenseStorage.requireLength("output", out, storage.length);
    storage.requireOpen();
    try {
      int found = findNonzeros(y, tiny ? TINY : y.length / LOOP_COST);
      if (found < 0) {
        gemv(true, y, out);
      } else {
        combineNonzeros(y, found, out);
      }
      checkBy(y, out);
    } finally {
      storage.keepAlive();
    }
  }

  /** Lists the nonzeros and returns their number, or −1 as soon as there are too many. */
  private int findNonzeros(double[] x, int most) {
    int found = 0;
    for (int i = 0; i < x.length; i++) {
      if (x[i] != 0) {
        if (found == most) {
          return -1;
        }
        nonzeros[found++] = i;
      }
    }
    return found;
  }

  private void dotNonzeros(double[] x, int found, double[] out) {
    for (int line = 0; line < out.length; line++) {
      DoubleBuffer window = storage.window(line);
      int start = storage.start(line);
      double sum = 0;
      for (int k = 0; k < found; k++) {
        sum += window.get(start + nonzeros[k]) * x[nonzeros[k]];
      }
      out[line] = sum;
    }
  }

  private void combineNonzeros(double[] y, int found, double[] out) {
    Arrays.fill(out, 0);
    for (int k = 0; k < found; k++) {
      DoubleBuffer window = storage.window(nonzeros[k]);
      int start = storage.start(nonzeros[k]);
      double weight = y[nonzeros[k]];
      for (int i = 0; i < out.length; i++) {
        out[i] += weight * window.get(start + i);
      }
    }
  }

  private void gemv(boolean transpose, double[] x, double[] out) {
    Scratch input = Scratch.input(x.length);
    Scratch output = Scratch.output(out.length);
    input.buffer().put(0, x);
    Blas.gemv(
        transpose,
        storage.count,
        storage.length,
        storage.pointer(),
        storage.stride(),
        input.pointer(),
        output.pointer());
    output.buffer().get(0, out);
  }

  DenseView view(boolean byRows) {
    return new DenseView(storage, byRows, this::requireFinite);
  }

  @Override
  public Column[] along(int[] which) {
    requireFinite();
    Column[] lines = new Column[which.length];
    storage.requireOpen();
    try {
      for (int k = 0; k < which.length; k++) {
        lines[k] = Column.dense(read(Objects.checkIndex(which[k], storage.count)));
      }
    } finally {
      storage.keepAlive();
    }
    return lines;
  }

  private double[] read(int line) {
    double[] entries = new double[storage.length];
    storage.window(line).get(storage.start(line), entries);
    return entries;
  }

  @Override
  public Column[] across(int[] which) {
    requireFinite();
    for (int position : which) {
      Objects.checkIndex(position, storage.length);
    }
    double[][] entries = new double[which.length][storage.count];
    int block = TILE * Math.max(1, storage.count / TILE / 16);
    storage.requireOpen();
    try {
      new ParallelLoop(
              part ->
                  gather(which, part * block, Math.min(storage.count, (part + 1) * block), entries))
          .run(
              1 + (storage.count - 1) / block,
              ParallelLoop.threadsFor((long) which.length * storage.count));
    } finally {
      storage.keepAlive();
    }
    Column[] columns = new Column[which.length];
    Arrays.setAll(columns, k -> Column.dense(entries[k]));
    return columns;
  }

  private void gather(int[] which, int from, int to, double[][] entries) {
    for (int first = from; first < to; ) {
      int end = Math.min(Math.min(first + TILE, to), storage.endOfWindow(first));
      gatherTile(which, first, end, entries);
      first = end;
    }
  }

  private void gatherTile(int[] which, int first, int end, double[][] entries) {
    DoubleBuffer window = storage.window(first);
    int start = storage.start(first);
    int stride = storage.stride();
    for (int k = 0; k < which.length; k++) {
      double[] column = entries[k];
      for (int line = first, at = start + which[k]; line < end; line++, at += stride) {
        column[line] = window.get(at);
      }
    }
  }

  @Override
  public MatrixPlan linesAsColumns() {
    return MatrixPlan.of(
        storage.length,
        storage.count,
        (double) storage.length * storage.count,
        () -> CompressedColumns.read(this::along, storage.length, storage.count));
  }
}
