package org.tfocs.ops.internal.linalg;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.tfocs.api.internal.Checkpoint;
import org.tfocs.api.internal.Threads;
import org.tfocs.api.internal.Vectors;

/** The numbers of a {@link SparseLdl}, and the room to work them out in. */
final class NumericFactor {
  private static final int NONE = -1;

  /** The earlier columns in one call to BLAS. */
  private static final int BATCH = 128;

  /** A pivot under this share of the terms that cancelled in it is their rounding error. */
  private static final double LOST = 1e-15;

  /** The share of those terms that replaces it. */
  private static final double REPAIRED = 1e-14;

  private final CompressedColumns matrix;
  private final SymbolicFactor pattern;
  private final int size;
  private final int[] starts;
  private final int[] rows;
  private final double[] values;
  private final double[] pivots;
  private final byte[] signs;

  /** The matrix's lower triangle in the new order, with the place that each entry is read from. */
  private final int[] inputStarts;

  private final int[] inputRows;
  private final int[] sources;

  /** Each finished column's first entry that has not been applied yet. */
  private final int[] cursor;

  /** The links in the lists of finished columns whose cursors are at the same row. */
  private final int[] nextWaiting;

  private final Branches branches;

  /** One for each branch. The first does the trunk too. */
  private final Worker[] workers;

  private Consumer<Worker> job = worker -> {};
  private final ParallelLoop loop = new ParallelLoop(this::work);

  /** Whether a worker has been stopped, so that the others need not go on. */
  private volatile boolean abandoned;

  NumericFactor(CompressedColumns matrix, SymbolicFactor pattern, IntPredicate isNegative) {
    this.matrix = matrix;
    this.pattern = pattern;
    size = matrix.columns();
    starts = pattern.starts;
    values = new double[starts[size]];
    pivots = new double[size];
    signs = new byte[size];
    for (int j = 0; j < size; j++) {
      signs[j] = (byte) (isNegative.test(pattern.order[j]) ? -1 : 1);
    }
    inputStarts = new int[size + 1];
    inputRows = new int[matrix.entries()];
    sources = new int[matrix.entries()];
    cursor = new int[size];
    nextWaiting = new int[size];
    branches = new Branches(pattern, ParallelLoop.threadsFor(values.length));
    workers = new Worker[branches.count()];
    Arrays.setAll(workers, branch -> new Worker(branches.columns(branch)));
    int[] position = pattern.position;
    for (int j = 0; j < size; j++) {
      for (int k = matrix.starts()[j]; k < matrix.starts()[j + 1]; k++) {
        inputStarts[Math.min(position[j], position[matrix.indices()[k]]) + 1]++;
      }
    }
    for (int j = 0; j < size; j++) {
      cursor[j] = inputStarts[j];
      inputStarts[j + 1] += inputStarts[j];
    }
    for (int j = 0; j < size; j++) {
      for (int k = matrix.starts()[j]; k < matrix.starts()[j + 1]; k++) {
        int other = position[matrix.indices()[k]];
        int at = cursor[Math.min(position[j], other)]++;
        inputRows[at] = Math.max(position[j], other);
        sources[at] = k;
      }
    }
    rows = pattern.takeRows();
  }

  /** Returns how many pivots were repaired, or −1 if one is not finite. */
  int compute(double shift) {
    onEachBranch(
        worker -> {
          worker.clear();
          worker.factor(worker.columns, shift);
        });
    Worker main = workers[0];
    for (int other = 1; other < workers.length; other++) {
      main.takeOver(workers[other]);
    }
    main.factor(branches.trunk, shift);
    return Vectors.isFinite(pivots)
        ? Arrays.stream(workers).mapToInt(worker -> worker.repairs).sum()
        : -1;
  }

  void solve(double[] b) {
    int[] order = pattern.order;
    onEachBranch(
        worker -> {
          for (int j : worker.columns) {
            worker.work[j] = b[order[j]];
          }
          for (int j : branches.trunk) {
            worker.work[j] = 0;
          }
          eliminate(worker.columns, worker.work);
        });
    double[] x = workers[0].work;
    for (int j : branches.trunk) {
      x[j] += b[order[j]];
      for (int other = 1; other < workers.length; other++) {
        x[j] += workers[other].work[j];
      }
    }
    eliminate(branches.trunk, x);
    substitute(branches.trunk, x, b);
    onEachBranch(
        worker -> {
          for (int j : branches.trunk) {
            worker.work[j] = b[order[j]];
          }
          substitute(worker.columns, worker.work, b);
        });
  }

  private void onEachBranch(Consumer<Worker> next) {
    abandoned = false;
    if (workers.length == 1) {
      next.accept(workers[0]);
      return;
    }
    job = next;
    loop.run(workers.length, workers.length);
  }

  /** BLAS gets one thread here, so that it rounds alike whichever thread takes the branch. */
  private void work(int branch) {
    boolean finished = false;
    try {
      finished =
          Threads.limitedTo(
              1,
              () -> {
                job.accept(workers[branch]);
                return true;
              });
    } finally {
      if (!finished) {
        abandoned = true;
      }
    }
  }

  /** Returns whether a column is long and its rows consecutive, so that they need not be read. */
  private boolean isUnbroken(int j) {
    int length = starts[j + 1] - starts[j];
    return length >= 16 && rows[starts[j + 1] - 1] - rows[starts[j]] == length - 1;
  }

  /** Applies these columns of L⁻¹ to x. */
  private void eliminate(int[] columns, double[] x) {
    for (int j : columns) {
      double known = x[j];
      int end = starts[j + 1];
      if (isUnbroken(j)) {
        for (int k = starts[j], shift = rows[k] - k; k < end; k++) {
          x[k + shift] -= values[k] * known;
        }
      } else {
        for (int k = starts[j]; k < end; k++) {
          x[rows[k]] -= values[k] * known;
        }
      }
    }
  }

  /** Applies these columns of L⁻ᵀD⁻¹ to x, and writes their entries of the solution. */
  private void substitute(int[] columns, double[] x, double[] b) {
    int[] order = pattern.order;
    for (int c = columns.length - 1; c >= 0; c--) {
      int j = columns[c];
      double even = x[j] / pivots[j];
      double odd = 0;
      int k = starts[j];
      int end = starts[j + 1];
      if (isUnbroken(j)) {
        for (int shift = rows[k] - k; k + 1 < end; k += 2) {
          even -= values[k] * x[k + shift];
          odd -= values[k + 1] * x[k + 1 + shift];
        }
      }
      for (; k + 1 < end; k += 2) {
        even -= values[k] * x[rows[k]];
        odd -= values[k + 1] * x[rows[k + 1]];
      }
      x[j] = k < end ? even + odd - values[k] * x[rows[k]] : even + odd;
      b[order[j]] = x[j];
    }
  }

  /** What one thread needs to factor columns, a panel at a time. */
  private final class Worker {
    /** The columns of its branch. */
    final int[] columns;

    /** The sizes of its terms in each pivot; between factorisations, a right-hand side. */
    final double[] work = new double[size];

    /** The first of its finished columns whose cursor is at each row. */
    private final int[] firstWaiting = new int[size];

    /** The place of each row in the panel. */
    private final int[] local = new int[size];

    private final double[][] panel = new double[SymbolicFactor.WIDEST][0];
    private int[] places = {};
    private double[] line = {};
    private int batched;
    private int first;
    private int width;
    private int height;
    private int repairs;

    Worker(int[] columns) {
      this.columns = columns;
    }

    void clear() {
      Arrays.fill(firstWaiting, NONE);
      Arrays.fill(work, 0);
      repairs = 0;
      batched = 0;
    }

    /** Takes over what another branch has left for the trunk. */
    void takeOver(Worker other) {
      for (int row : branches.trunk) {
        work[row] += other.work[row];
        for (int k = other.firstWaiting[row]; k != NONE; ) {
          int following = nextWaiting[k];
          waitAt(k, cursor[k]);
          k = following;
        }
      }
    }

    void factor(int[] which, double shift) {
      long unchecked = 0;
      for (int at = 0; at < which.length && !abandoned; at += width) {
        first = which[at];
        int widest = pattern.panelEnd(first) - first;
        width = 1;
        while (width < widest && at + width < which.length && which[at + width] == first + width) {
          width++;
        }
        height = width + pattern.length(first + width - 1);
        unchecked += (long) width * height;
        if (unchecked > 20_000) {
          unchecked = 0;
          Checkpoint.pass();
        }
        load(shift);
        applyEarlierColumns();
        for (int c = 0; c < width; c++) {
          finish(c);
        }
      }
    }

    private void load(double shift) {
      int below = starts[first + width - 1] - width;
      for (int r = 0; r < height; r++) {
        local[r < width ? first + r : rows[below + r]] = r;
      }
      if (places.length < height) {
        places = new int[2 * height];
        line = new double[2 * height];
      }
      double[] input = matrix.values();
      for (int c = 0; c < width; c++) {
        if (panel[c].length < height) {
          panel[c] = new double[height + height / 2];
        }
        double[] column = panel[c];
        Arrays.fill(column, 0, height, 0);
        for (int k = inputStarts[first + c]; k < inputStarts[first + c + 1]; k++) {
          column[local[inputRows[k]]] = input[sources[k]];
        }
        column[c] += signs[first + c] * shift;
        work[first + c] += Math.abs(column[c]);
      }
    }

    private void applyEarlierColumns() {
      long blasCost =
          width < 8 ? Long.MAX_VALUE : (long) width * height / SparseLdl.BLAS_SPEEDUP + height;
      for (int row = first; row < first + width; row++) {
        for (int k = firstWaiting[row]; k != NONE; ) {
          int following = nextWaiting[k];
          int from = cursor[k];
          int count = starts[k + 1] - from;
          int inside = 1;
          while (inside < count && rows[from + inside] < first + width) {
            inside++;
          }
          if ((long) inside * (count - inside / 2) > blasCost) {
            addToBatch(pivots[k], from, count);
          } else {
            subtract(pivots[k], from, inside, count);
          }
          waitAt(k, from + inside);
          k = following;
        }
      }
      if (batched > 0) {
        subtractBatch();
      }
    }

    private void waitAt(int column, int entry) {
      cursor[column] = entry;
      if (entry < starts[column + 1]) {
        nextWaiting[column] = firstWaiting[rows[entry]];
        firstWaiting[rows[entry]] = column;
      }
    }

    /** Subtracts d·llᵀ, for a column l whose first few entries are in the panel's own rows. */
    private void subtract(double pivot, int from, int inside, int count) {
      int[] place = places;
      for (int r = 0; r < count; r++) {
        place[r] = local[rows[from + r]];
      }
      for (int c = 0; c < inside; c++) {
        double[] column = panel[place[c]];
        double multiple = pivot * values[from + c];
        for (int r = c; r < count; r++) {
          column[place[r]] -= multiple * values[from + r];
        }
      }
    }

    /** Appends a line: l in the panel's rows, and then dl in its columns. */
    private void addToBatch(double pivot, int from, int count) {
      int stride = height + width;
      DoubleBuffer batch = Scratch.input((long) BATCH * stride).buffer();
      if (count == height) {
        batch.put(batched * stride, values, from, count);
        System.arraycopy(values, from, line, 0, width);
      } else {
        Arrays.fill(line, 0, height, 0);
        for (int k = from; k < from + count; k++) {
          line[local[rows[k]]] = values[k];
        }
        batch.put(batched * stride, line, 0, height);
      }
      for (int c = 0; c < width; c++) {
        line[c] *= pivot;
      }
      batch.put(batched * stride + height, line, 0, width);
      if (++batched == BATCH) {
        subtractBatch();
        Checkpoint.pass();
      }
    }

    private void subtractBatch() {
      int stride = height + width;
      Scratch lines = Scratch.input((long) batched * stride);
      Scratch product = Scratch.output((long) width * height);

      Blas.gemm(
          true,
          false,
          width,
          height,
          batched,
          lines.pointer(height),
          stride,
          lines.pointer(),
          stride,
          0,
          product.pointer(),
          height);
      for (int c = 0; c < width; c++) {
        product.buffer().get(c * height, line, 0, height);
        subtractMultiple(1, line, panel[c], c);
      }
      batched = 0;
    }

    private void subtractMultiple(double multiple, double[] source, double[] target, int from) {
      for (int r = from, end = height; r < end; r++) {
        target[r] -= multiple * source[r];
      }
    }

    /** Takes a column's pivot, applies the column to the rest of the panel, and stores it. */
    private void finish(int c) {
      int j = first + c;
      double[] column = panel[c];
      double pivot = column[c];
      if (signs[j] * pivot <= LOST * work[j]) {
        pivot = signs[j] * (work[j] > 0 ? Math.max(REPAIRED * work[j], Math.abs(pivot)) : 1);
        repairs++;
      }
      pivots[j] = pivot;
      for (int later = c + 1; later < width; later++) {
        if (column[later] != 0) {
          subtractMultiple(column[later] / pivot, column, panel[later], later);
        }
      }
      double inverse = 1 / pivot;
      int beyond = starts[j];
      for (int k = starts[j]; k < starts[j + 1]; k++) {
        double entry = column[local[rows[k]]];
        values[k] = entry * inverse;
        work[rows[k]] += Math.abs(entry * values[k]);
        beyond += rows[k] < first + width ? 1 : 0;
      }
      waitAt(j, beyond);
    }
  }
}
