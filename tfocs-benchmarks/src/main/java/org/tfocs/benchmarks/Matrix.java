package org.tfocs.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.tfocs.api.AffineMap;
import org.tfocs.ops.Affine;

/** A workload's matrix in memory, as a user would hold it before calling the library. */
sealed interface Matrix {
  /** Reads A.npy or A.mtx from a workload's folder, stored by rows or by columns. */
  static Matrix read(Path folder, boolean byRows) throws IOException {
    Path dense = folder.resolve("A.npy");
    return Files.exists(dense)
        ? new Dense(Nd4j.createFromNpyFile(dense.toFile()).dup(byRows ? 'c' : 'f'))
        : Sparse.read(folder.resolve("A.mtx"), byRows);
  }

  /** Hands the matrix to the library. This belongs inside the clock. */
  AffineMap map();

  long bytes();

  /** An ND4J matrix. */
  record Dense(INDArray array) implements Matrix {
    @Override
    public AffineMap map() {
      return Affine.matrix(array);
    }

    @Override
    public long bytes() {
      return Double.BYTES * array.length();
    }
  }

  /** Compressed rows or columns. */
  final class Sparse implements Matrix {
    private final int rows;
    private final int columns;
    private final boolean byRows;
    private final int[] starts;
    private final int[] indices;
    private final double[] values;

    /** Compresses triplets, keeping their order within each row or column. */
    Sparse(int rows, int columns, int[] i, int[] j, double[] entries, boolean byRows) {
      this.rows = rows;
      this.columns = columns;
      this.byRows = byRows;
      int[] lines = byRows ? i : j;
      starts = new int[(byRows ? rows : columns) + 1];
      for (int line : lines) {
        starts[line + 1]++;
      }
      Arrays.parallelPrefix(starts, Integer::sum);
      indices = new int[entries.length];
      values = new double[entries.length];
      int[] next = starts.clone();
      for (int k = 0; k < entries.length; k++) {
        int at = next[lines[k]]++;
        indices[at] = byRows ? j[k] : i[k];
        values[at] = entries[k];
      }
    }

    static Sparse read(Path file, boolean byRows) throws IOException {
      try (Stream<String> lines = Files.lines(file)) {
        Iterator<String[]> fields =
            lines.filter(line -> !line.startsWith("%")).map(line -> line.split(" ", -1)).iterator();
        int[] size = Arrays.stream(fields.next()).mapToInt(Integer::parseInt).toArray();
        int[] i = new int[size[2]];
        int[] j = new int[size[2]];
        double[] entries = new double[size[2]];
        for (int k = 0; k < entries.length; k++) {
          String[] entry = fields.next();
          i[k] = Integer.parseInt(entry[0]) - 1;
          j[k] = Integer.parseInt(entry[1]) - 1;
          entries[k] = Double.parseDouble(entry[2]);
        }
        return new Sparse(size[0], size[1], i, j, entries, byRows);
      }
    }

    @Override
    public AffineMap map() {
      return byRows
          ? Affine.sparseRows(rows, columns, starts, indices, values)
          : Affine.sparseColumns(rows, columns, starts, indices, values);
    }

    @Override
    public long bytes() {
      return (long) (Double.BYTES + Integer.BYTES) * values.length
          + (long) Integer.BYTES * starts.length;
    }
  }
}
