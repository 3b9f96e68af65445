package org.tfocs.ops.internal.matrices;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.tfocs.api.Columns;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.linalg.Blas;
import org.tfocs.ops.internal.linalg.FloatVectors;
import org.tfocs.ops.internal.linalg.ParallelLoop;
import org.tfocs.ops.internal.linalg.Scratch;

/** diag(r)(S − 1cᵀ)diag(d) for a stored dense S: the form that survives scaling and centring. */
final class DenseView implements GramSource {
  /** Columns that may have a view. */
  interface Source extends Columns {
    Optional<DenseView> view();
  }

  /** Doubles handed to BLAS at once: enough to run at full speed, few enough to stay in cache. */
  private static final int SLAB = 1 << 18;

  private static final int LEAST_SLAB_ROWS = 256;

  /** The entries of a stored column that are rounded at a time, which stay in the first cache. */
  private static final int PIECE = 1024;

  private final DenseStorage storage;
  private final boolean byRows;

  /**
   * Refuses entries that are not finite. It may use the scratch, so it comes before any other work.
   */
  private final Runnable check;

  private final double[] rowScales;
  private final double[] centres;
  private final double[] columnScales;

  /** Views a matrix whose rows, or else columns, are the lines of this storage. */
  DenseView(DenseStorage storage, boolean byRows, Runnable check) {
    this(
        storage,
        byRows,
        check,
        Vectors.filled(byRows ? storage.count : storage.length, 1),
        new double[byRows ? storage.length : storage.count],
        Vectors.filled(byRows ? storage.length : storage.count, 1));
  }

  private DenseView(
      DenseStorage storage,
      boolean byRows,
      Runnable check,
      double[] rowScales,
      double[] centres,
      double[] columnScales) {
    this.storage = storage;
    this.byRows = byRows;
    this.check = check;
    this.rowScales = rowScales;
    this.centres = centres;
    this.columnScales = columnScales;
  }

  static Optional<DenseView> of(Columns columns) {
    return columns instanceof Source source ? source.view() : Optional.empty();
  }

  DenseView scaledRows(IntToDoubleFunction factor) {
    return new DenseView(storage, byRows, check, times(rowScales, factor), centres, columnScales);
  }

  DenseView scaledColumns(IntToDoubleFunction factor) {
    return new DenseView(storage, byRows, check, rowScales, centres, times(columnScales, factor));
  }

  /**
   * Returns the view with a constant taken from each column, if the rows are not scaled and no
   * column is scaled to 0.
   */
  Optional<DenseView> centred(double[] constants) {
    double[] moved = new double[centres.length];
    Arrays.setAll(
        moved,
        j -> centres[j] + (constants[j] == 0 ? 0 : constants[j] / columnScales[j] / rowScales[0]));
    return Vectors.isAll(rowScales, rowScales[0]) && Vectors.isFinite(moved)
        ? Optional.of(new DenseView(storage, byRows, check, rowScales, moved, columnScales))
        : Optional.empty();
  }

  private static double[] times(double[] entries, IntToDoubleFunction factor) {
    double[] product = new double[entries.length];
    Arrays.setAll(product, i -> entries[i] * factor.applyAsDouble(i));
    return product;
  }

  @Override
  public double[] gram(double[] weights) {
    check.run();
    int order = centres.length;
    double[] roots = times(rowScales, i -> Math.sqrt(weights[i]));
    boolean asStored = Vectors.isAll(roots, roots[0]) && Vectors.maxAbs(centres) == 0;
    Scratch output = Scratch.output((long) order * order);
    storage.requireOpen();
    try {
      if (asStored) {
        Blas.syrk(
            byRows,
            order,
            roots.length,
            storage.pointer(),
            storage.stride(),
            0,
            output.pointer(),
            order);
      } else {
        addSlabs(roots, output);
      }
    } finally {
      storage.keepAlive();
    }
    double weight = asStored ? roots[0] * roots[0] : 1;
    double[] gram = new double[order * order];
    for (int k = 0; k < order; k++) {
      output.buffer().get(k * order, gram, k * order, k + 1);
      for (int l = 0; l <= k; l++) {
        gram[k * order + l] *= weight * columnScales[k] * columnScales[l];
      }
    }
    return gram;
  }

  /**
   * Centres and weights a slab of rows at a time. Correcting SᵀS afterwards would lose twice the
   * digits by which a centre exceeds its column's spread.
   */
  private void addSlabs(double[] roots, Scratch output) {
    int order = centres.length;
    int height = Math.min(roots.length, Math.max(LEAST_SLAB_ROWS, SLAB / order));
    Scratch slab = Scratch.input((long) order * height);
    double[] line = new double[byRows ? order : height];
    for (int first = 0; first < roots.length; first += height) {
      int count = Math.min(height, roots.length - first);
      for (int k = 0; k < (byRows ? count : order); k++) {
        if (byRows) {
          readRow(first + k, roots[first + k], line);
        } else {
          readColumn(k, first, count, roots, line);
        }
        slab.buffer().put(k * line.length, line);
      }
      Blas.syrk(
          byRows,
          order,
          count,
          slab.pointer(),
          line.length,
          first == 0 ? 0 : 1,
          output.pointer(),
          order);
    }
  }

  private void readRow(int row, double root, double[] out) {
    storage.window(row).get(storage.start(row), out);
    for (int j = 0; j < out.length; j++) {
      out[j] = root * (out[j] - centres[j]);
    }
  }

  private void readColumn(int column, int first, int count, double[] roots, double[] out) {
    storage.window(column).get(storage.start(column) + first, out, 0, count);
    double centre = centres[column];
    for (int i = 0; i < count; i++) {
      out[i] = roots[first + i] * (out[i] - centre);
    }
  }

  @Override
  public void round(int[] which, double[] rowFactors, FloatVectors store, int[] vectors) {
    check.run();
    double[] factors = times(rowScales, i -> rowFactors[i]);
    // Each part reads whole lines of the storage.
    int extent = byRows ? factors.length : which.length;
    int tile = byRows ? DenseProducts.TILE : 1;
    int threads = ParallelLoop.threadsFor((long) which.length * factors.length);
    int share = tile * Math.max(1, extent / tile / (8 * threads));
    storage.requireOpen();
    try {
      new ParallelLoop(
              part -> {
                int to = Math.min(extent, (part + 1) * share);
                if (byRows) {
                  roundRows(which, part * share, to, factors, store, vectors);
                } else {
                  roundColumns(which, part * share, to, factors, store, vectors);
                }
              })
          .run(1 + (extent - 1) / share, threads);
    } finally {
      storage.keepAlive();
    }
  }

  private void roundRows(
      int[] which, int from, int to, double[] factors, FloatVectors store, int[] vectors) {
    float[] entries = new float[DenseProducts.TILE];
    int stride = storage.stride();
    for (int first = from; first < to; ) {
      int count =
          Math.min(Math.min(first + DenseProducts.TILE, to), storage.endOfWindow(first)) - first;
      DoubleBuffer window = storage.window(first);
      int start = storage.start(first);
      for (int k = 0; k < which.length; k++) {
        double centre = centres[which[k]];
        double scale = columnScales[which[k]];
        for (int i = 0, at = start + which[k]; i < count; i++, at += stride) {
          entries[i] = (float) (factors[first + i] * (scale * (window.get(at) - centre)));
        }
        store.put(vectors[k], first, entries, count);
      }
      first += count;
    }
  }

  private void roundColumns(
      int[] which, int from, int to, double[] factors, FloatVectors store, int[] vectors) {
    double[] column = new double[Math.min(factors.length, PIECE)];
    float[] entries = new float[column.length];
    for (int k = from; k < to; k++) {
      double scale = columnScales[which[k]];
      for (int first = 0; first < factors.length; first += column.length) {
        int count = Math.min(column.length, factors.length - first);
        readColumn(which[k], first, count, factors, column);
        for (int i = 0; i < count; i++) {
          entries[i] = (float) (scale * column[i]);
        }
        store.put(vectors[k], first, entries, count);
      }
    }
  }

  @Override
  public double[][] forward(double[][] xs) {
    double[][] scaled =
        Arrays.stream(xs).map(x -> times(columnScales, j -> x[j])).toArray(double[][]::new);
    double[][] images = multiply(scaled, byRows);
    for (int k = 0; k < images.length; k++) {
      double shift = Vectors.dot(centres, scaled[k]);
      for (int i = 0; i < rowScales.length; i++) {
        images[k][i] = rowScales[i] * (images[k][i] - shift);
      }
    }
    return images;
  }

  @Override
  public double[][] adjoint(double[][] ys) {
    double[][] scaled =
        Arrays.stream(ys).map(y -> times(rowScales, i -> y[i])).toArray(double[][]::new);
    double[][] images = multiply(scaled, !byRows);
    for (int k = 0; k < images.length; k++) {
      double sum = Vectors.dot(rowScales, ys[k]);
      for (int j = 0; j < centres.length; j++) {
        images[k][j] = columnScales[j] * (images[k][j] - centres[j] * sum);
      }
    }
    return images;
  }

  /** Returns each vector's inner products with the lines, or else its combination of them. */
  private double[][] multiply(double[][] vectors, boolean dotsLines) {
    check.run();
    int inner = dotsLines ? storage.length : storage.count;
    int outer = dotsLines ? storage.count : storage.length;
    Scratch input = Scratch.input((long) vectors.length * inner);
    Scratch output = Scratch.output((long) vectors.length * outer);
    for (int k = 0; k < vectors.length; k++) {
      input.buffer().put(k * inner, vectors[k]);
    }
    storage.requireOpen();
    try {
      Blas.gemm(
          false,
          dotsLines,
          vectors.length,
          outer,
          inner,
          input.pointer(),
          inner,
          storage.pointer(),
          storage.stride(),
          0,
          output.pointer(),
          outer);
    } finally {
      storage.keepAlive();
    }
    double[][] images = new double[vectors.length][outer];
    for (int k = 0; k < images.length; k++) {
      output.buffer().get(k * outer, images[k]);
    }
    return images;
  }
}
