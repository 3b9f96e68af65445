package org.tfocs.internal.workingset;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tfocs.api.Columns;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.MapKernel;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.ColumnLoops;
import org.tfocs.ops.internal.linalg.ParallelLoop;
import org.tfocs.ops.internal.matrices.GramSource;

/**
 * The columns of the working set, and products with them. Those of a dense matrix are copied out of
 * A only when they are first wanted in double precision, which many solves never do.
 */
final class ColumnSubmatrix implements MapKernel {
  /** A column with more than this share of its entries stored is quicker dense. */
  private static final double DENSE_SHARE = 0.25;

  final int rows;

  /** The matrix that the columns are in. */
  final Columns source;

  /** The column of that matrix at each position. */
  final int[] indices;

  /** The copies, which are null where one is yet to be made. */
  private final Column[] columns;

  private final long stored;
  private final double cost;
  private final boolean dense;
  private final boolean defers;
  private boolean copied;

  /** Creates a submatrix without columns. */
  ColumnSubmatrix(int rows) {
    this(rows, which -> new Column[0], false, new int[0], new Column[0]);
  }

  private ColumnSubmatrix(
      int rows, Columns source, boolean defers, int[] indices, Column[] columns) {
    this.defers = defers;
    this.rows = rows;
    this.source = source;
    this.indices = indices;
    this.columns = columns;
    if (!defers) {
      copy();
    }
    long entries = 0;
    double flops = 0;
    boolean allDense = true;
    boolean allCopied = true;
    for (Column column : columns) {
      boolean isDense = column == null || column.rows() == null;
      int length = column == null ? rows : column.values().length;
      entries += length;
      flops += length * (isDense ? 1 : FlopBudget.INDEXED);
      allDense &= isDense;
      allCopied &= column != null;
    }
    stored = entries;
    cost = flops;
    dense = allDense;
    copied = allCopied;
  }

  /**
   * Returns the submatrix of the columns at these positions, followed by new ones of the matrix.
   */
  ColumnSubmatrix with(int[] kept, int[] added, Columns matrix) {
    int[] nextIndices = new int[kept.length + added.length];
    Column[] next = new Column[nextIndices.length];
    for (int k = 0; k < kept.length; k++) {
      nextIndices[k] = indices[kept[k]];
      next[k] = columns[kept[k]];
    }
    System.arraycopy(added, 0, nextIndices, kept.length, added.length);
    return new ColumnSubmatrix(
        rows,
        matrix,
        matrix.equals(source) ? defers : GramSource.of(matrix).isPresent(),
        nextIndices,
        next);
  }

  int size() {
    return columns.length;
  }

  /** Returns whether every column has been copied, so that a product costs no pass over A. */
  boolean isCopied() {
    return copied;
  }

  /** Returns whether one column has been. */
  boolean isCopied(int position) {
    return columns[position] != null;
  }

  /** Makes the copies that are missing. */
  void copy() {
    if (copied) {
      return;
    }
    int[] missing = IntStream.range(0, size()).filter(k -> !isCopied(k)).toArray();
    Column[] read = source.read(Arrays.stream(missing).map(k -> indices[k]).toArray());
    for (int k = 0; k < missing.length; k++) {
      boolean fill = read[k].values().length > DENSE_SHARE * rows;
      columns[missing[k]] = fill ? Column.dense(read[k].toDense(rows)) : read[k];
    }
    copied = true;
  }

  Column column(int position) {
    if (!isCopied(position)) {
      copy();
    }
    return columns[position];
  }

  boolean isDense() {
    return dense;
  }

  /** Returns the number of values held. */
  long stored() {
    return stored;
  }

  /** Returns the work of one product. */
  double cost() {
    return cost;
  }

  /** Writes Σ x[k]·column k, skipping zeros. */
  @Override
  public void forward(double[] x, double[] out) {
    copy();
    Column[] used = new Column[size()];
    double[] factors = new double[size()];
    int count = 0;
    long work = 0;
    double background = 0;
    for (int k = 0; k < size(); k++) {
      if (x[k] != 0) {
        used[count] = columns[k];
        factors[count++] = x[k];
        work += columns[k].values().length;
        background += x[k] * columns[k].background();
      }
    }
    // Each further part costs two passes over the output.
    int parts = (int) Math.min(ParallelLoop.threadsFor(work), 1 + work / (8L * rows));
    double[][] sums = new double[parts][];
    Arrays.fill(out, background);
    int total = count;
    new ParallelLoop(
            part -> {
              sums[part] = part == 0 ? out : new double[rows];
              ColumnLoops.addEach(
                  used, factors, cut(total, part, parts), cut(total, part + 1, parts), sums[part]);
            })
        .run(parts, parts);
    for (int part = 1; part < parts; part++) {
      Vectors.addScaled(out, 1, sums[part], out);
    }
  }

  @Override
  public void adjoint(double[] y, double[] out) {
    adjoint(y, size(), out);
  }

  /** Writes the inner products of y with the first {@code count} columns. */
  void adjoint(double[] y, int count, double[] out) {
    copy();
    int threads = ParallelLoop.threadsFor(stored * count / Math.max(1, size()));
    // More parts than threads, so that a thread that starts late takes fewer.
    int parts = threads == 1 ? 1 : 4 * threads;
    new ParallelLoop(
            part ->
                ColumnLoops.dotEach(
                    columns, cut(count, part, parts), cut(count, part + 1, parts), y, out))
        .run(parts, threads);
    double sum = dense ? 0 : sum(y);
    for (int k = 0; k < count && !dense; k++) {
      out[k] += columns[k].background() * sum;
    }
  }

  /** Returns where a part starts: on a multiple of the four columns that go together. */
  private static int cut(int count, int part, int parts) {
    return part == parts ? count : (int) ((long) count * part / parts) & ~3;
  }

  static double sum(double[] y) {
    double sum = 0;
    for (double entry : y) {
      sum += entry;
    }
    return sum;
  }
}
