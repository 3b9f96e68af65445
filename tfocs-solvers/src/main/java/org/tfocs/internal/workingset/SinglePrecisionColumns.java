package org.tfocs.internal.workingset;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.FloatVectors;
import org.tfocs.ops.internal.linalg.ParallelLoop;
import org.tfocs.ops.internal.matrices.GramSource;

/**
 * The columns of √W·A on a dense submatrix, in single precision. When the set changes, those that
 * stay are not rounded again.
 */
final class SinglePrecisionColumns {
  /** Vectors 0 and 1 are not columns, but the caller's to use. */
  static final int SPARE = 2;

  /** A column whose square is within this factor of 1 is stored as it is, and others rescaled. */
  private static final double RANGE = 1e16;

  final FloatVectors vectors;
  final double[] weights;
  private final double[] roots;
  private final boolean isWeighted;
  private final FlopBudget flops;
  private @Nullable ColumnSubmatrix loaded;
  private final Deque<Integer> vacant = new ArrayDeque<>();
  private int used = SPARE;
  private boolean outOfMemory;
  private Slot[] slots = {};
  private float[] onVectors = {};
  private float[] onRows = {};

  /** A column is {@code unit} times a vector. */
  private static final class Slot {
    final int index;
    final int vector;
    double unit = 1;
    double norm;

    Slot(int index, int vector) {
      this.index = index;
      this.vector = vector;
    }
  }

  SinglePrecisionColumns(double[] weights, FlopBudget flops) {
    this.flops = flops;
    this.weights = weights;
    vectors = new FloatVectors(weights.length);
    roots = new double[weights.length];
    isWeighted = !Vectors.isAll(weights, 1);
    for (int i = 0; i < roots.length; i++) {
      roots[i] = Math.sqrt(weights[i]);
    }
  }

  /** Returns whether a submatrix can be held. */
  static boolean suit(ColumnSubmatrix submatrix) {
    return submatrix.isDense() && FloatVectors.fit(submatrix.size() + SPARE, submatrix.rows);
  }

  int vector(int position) {
    return slots[position].vector;
  }

  /** Returns the factor that makes a column of its vector. */
  double unit(int position) {
    return slots[position].unit;
  }

  double norm(int position) {
    return slots[position].norm;
  }

  /**
   * As {@link #load}, and returns false if direct memory, which has a limit of its own, has no
   * room.
   */
  boolean tryLoad(ColumnSubmatrix submatrix) {
    try {
      if (!outOfMemory) {
        load(submatrix);
      }
    } catch (OutOfMemoryError e) {
      // The rounded copy only saves time.
      outOfMemory = true;
    }
    return !outOfMemory;
  }

  /** Brings the vectors up to date on this thread. */
  void load(ColumnSubmatrix submatrix) {
    if (submatrix.equals(loaded) && vectors.isOwner() && vectors.claim(used)) {
      return;
    }
    loaded = null;
    boolean intact = vectors.claim(used);
    Slot[] next = new Slot[submatrix.size()];
    int kept = 0;
    for (Slot old : slots) {
      if (intact && kept < next.length && old.index == submatrix.indices[kept]) {
        next[kept++] = old;
      } else {
        vacant.push(old.vector);
      }
    }
    for (int k = kept; k < next.length; k++) {
      next[k] = new Slot(submatrix.indices[k], vacant.isEmpty() ? used++ : vacant.pop());
    }
    slots = next;
    vectors.claim(used);
    // A product takes in every vector, and 0 times what another owner left there may be NaN.
    if (!intact) {
      float[] zeros = new float[roots.length];
      IntStream.range(0, SPARE).forEach(vector -> vectors.put(vector, zeros));
      vacant.forEach(vector -> vectors.put(vector, zeros));
    }
    round(submatrix, kept);
    flops.add(1.5 * (next.length - kept) * roots.length);
    loaded = submatrix;
  }

  /**
   * Returns whether {@link #forward} would multiply by this submatrix. A row without weight is
   * lost.
   */
  boolean canMultiplyBy(ColumnSubmatrix submatrix) {
    return submatrix.equals(loaded)
        && vectors.isOwner()
        && Arrays.stream(roots).allMatch(root -> root > 0);
  }

  /** Writes AX for a row-major X of this width, to about seven digits. */
  void forward(int width, double[] x, double[] out) {
    reserve(width);
    double size = 0;
    for (int k = 0; k < slots.length; k++) {
      for (int l = 0; l < width; l++) {
        double term = Math.abs(x[k * width + l] * slots[k].norm);
        size = term > size ? term : size;
      }
    }
    Arrays.fill(onVectors, 0);
    for (int k = 0; k < slots.length && size > 0; k++) {
      double factor = slots[k].unit / size;
      for (int l = 0; l < width; l++) {
        onVectors[slots[k].vector * width + l] = (float) (factor * x[k * width + l]);
      }
    }
    vectors.multiply(false, used, width, onVectors, onRows);
    for (int i = 0; i < out.length; i++) {
      out[i] = size * onRows[i];
    }
    for (int i = 0; i < out.length && isWeighted; i++) {
      out[i] /= roots[i / width];
    }
  }

  /** The same with the transpose, where W = I. */
  void adjoint(int width, double[] y, double[] out) {
    reserve(width);
    double size = Math.max(Vectors.maxAbs(y), Double.MIN_NORMAL);
    double factor = 1 / size;
    for (int i = 0; i < y.length; i++) {
      onRows[i] = (float) (factor * y[i]);
    }
    vectors.multiply(true, used, width, onRows, onVectors);
    for (int k = 0; k < slots.length; k++) {
      for (int l = 0; l < width; l++) {
        out[k * width + l] = size * slots[k].unit * onVectors[slots[k].vector * width + l];
      }
    }
  }

  private void reserve(int width) {
    onVectors = onVectors.length == used * width ? onVectors : new float[used * width];
    onRows = onRows.length == roots.length * width ? onRows : new float[roots.length * width];
  }

  /** Rounds the columns from a position on, straight out of A where they have no copy. */
  private void round(ColumnSubmatrix submatrix, int from) {
    int[] uncopied =
        IntStream.range(from, slots.length).filter(k -> !submatrix.isCopied(k)).toArray();
    if (uncopied.length > 0) {
      GramSource.of(submatrix.source)
          .orElseThrow()
          .round(
              Arrays.stream(uncopied).map(k -> slots[k].index).toArray(),
              roots,
              vectors,
              Arrays.stream(uncopied).map(this::vector).toArray());
    }
    int[] copied = IntStream.range(from, slots.length).filter(submatrix::isCopied).toArray();
    int parts = ParallelLoop.threadsFor((long) copied.length * roots.length);
    new ParallelLoop(
            part -> {
              float[] entries = new float[roots.length];
              for (int k = part; k < copied.length; k += parts) {
                store(submatrix.column(copied[k]).values(), entries, vector(copied[k]));
              }
            })
        .run(parts, parts);
    for (int k = from; k < slots.length; k++) {
      Slot column = slots[k];
      double square = vectors.dot(column.vector, column.vector);
      if (square > 1 / RANGE && square < RANGE) {
        column.norm = Math.sqrt(square);
      } else {
        normalise(column, submatrix.column(k).values());
      }
    }
  }

  private void store(double[] values, float[] entries, int vector) {
    for (int i = 0; i < entries.length; i++) {
      entries[i] = (float) (roots[i] * values[i]);
    }
    vectors.put(vector, entries);
  }

  private void normalise(Slot column, double[] values) {
    double[] scaled = new double[values.length];
    Loops.multiply(roots, values, scaled, 0, scaled.length);
    column.norm = Vectors.norm(scaled);
    column.unit = column.norm;
    float[] entries = new float[values.length];
    for (int i = 0; i < entries.length && column.norm > 0; i++) {
      entries[i] = (float) (scaled[i] / column.norm);
    }
    vectors.put(column.vector, entries);
  }
}
