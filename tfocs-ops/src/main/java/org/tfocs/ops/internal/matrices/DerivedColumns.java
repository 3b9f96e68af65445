package org.tfocs.ops.internal.matrices;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tfocs.api.Columns;
import org.tfocs.api.Columns.Column;
import org.tfocs.api.internal.Vectors;

/** The columns of maps made from other maps. Arrays passed in are kept, and never changed. */
public final class DerivedColumns {
  private DerivedColumns() {}

  /** Returns the columns of the diagonal matrix whose entry j is given. */
  public static Columns diagonal(IntToDoubleFunction entry) {
    return new Derived(
        which ->
            Arrays.stream(which)
                .mapToObj(
                    j -> Column.sparse(new int[] {j}, new double[] {entry.applyAsDouble(j)}, 0))
                .toArray(Column[]::new),
        () -> Optional.of(diagonal(entry)));
  }

  /** Returns the columns of sA. */
  public static Columns scaled(Columns a, double s) {
    return new Derived(
        which -> readScaled(a, which, j -> s),
        () -> a.ofTranspose().map(t -> scaled(t, s)),
        () -> DenseView.of(a).map(view -> view.scaledColumns(j -> s)));
  }

  /** Returns the columns of A·diag(d). */
  public static Columns scaledColumns(Columns a, double[] d) {
    return new Derived(
        which -> readScaled(a, which, j -> d[j]),
        () -> a.ofTranspose().map(t -> scaledRows(t, d)),
        () -> DenseView.of(a).map(view -> view.scaledColumns(j -> d[j])));
  }

  /** Returns the columns of diag(d)·A. */
  public static Columns scaledRows(Columns a, double[] d) {
    return new Derived(
        which -> Arrays.stream(a.read(which)).map(c -> timesEach(c, d)).toArray(Column[]::new),
        () -> a.ofTranspose().map(t -> scaledColumns(t, d)),
        () -> DenseView.of(a).map(view -> view.scaledRows(i -> d[i])));
  }

  /** Returns the columns of A − 1cᵀ. A sparse one takes its constant as background. */
  static Columns centred(Columns a, double[] c) {
    return new Derived(
        which -> readCentred(a, c, which),
        () -> a.ofTranspose().map(t -> rows -> readShifted(t, c, rows)),
        () -> DenseView.of(a).flatMap(view -> view.centred(c)));
  }

  private static Column[] readCentred(Columns columns, double[] centres, int[] which) {
    Column[] read = columns.read(which);
    for (int k = 0; k < read.length; k++) {
      int[] rows = read[k].rows();
      double[] values = read[k].values();
      double centre = centres[which[k]];
      if (rows == null) {
        for (int i = 0; i < values.length; i++) {
          values[i] -= centre;
        }
      } else {
        read[k] = Column.sparse(rows, values, read[k].background() - centre);
      }
    }
    return read;
  }

  /** Returns the rows of A − 1cᵀ, given those of A. */
  private static Column[] readShifted(Columns rows, double[] c, int[] which) {
    Column[] read = rows.read(which);
    for (int k = 0; k < read.length; k++) {
      read[k] = Column.dense(read[k].toDense(c.length));
      Vectors.addScaled(read[k].values(), -1, c, read[k].values());
    }
    return read;
  }

  /** Returns the columns of [A₁ A₂ …], where block k has {@code widths[k]} columns. */
  public static Columns sideBySide(List<Columns> blocks, int[] widths) {
    return new Derived(
        which -> readSideBySide(blocks, widths, which),
        () -> transposes(blocks).map(t -> stacked(t, widths)));
  }

  /** Returns the columns of [A₁; A₂; …], where block k has {@code heights[k]} rows. */
  public static Columns stacked(List<Columns> blocks, int[] heights) {
    return new Derived(
        which -> {
          List<Column[]> read = blocks.stream().map(block -> block.read(which)).toList();
          Column[] columns = new Column[which.length];
          Arrays.setAll(columns, k -> join(read.stream().map(block -> block[k]).toList(), heights));
          return columns;
        },
        () -> transposes(blocks).map(t -> sideBySide(t, heights)));
  }

  private static Column[] readScaled(Columns a, int[] which, IntToDoubleFunction factor) {
    Column[] columns = a.read(which);
    for (int k = 0; k < columns.length; k++) {
      double s = factor.applyAsDouble(which[k]);
      double[] values = columns[k].values();
      int[] rows = columns[k].rows();
      Vectors.scale(s, values, values);
      if (rows != null) {
        columns[k] = Column.sparse(rows, values, s * columns[k].background());
      }
    }
    return columns;
  }

  private static Column timesEach(Column column, double[] d) {
    Column scaled = column.background() == 0 ? column : Column.dense(column.toDense(d.length));
    int[] rows = scaled.rows();
    double[] values = scaled.values();
    for (int k = 0; k < values.length; k++) {
      values[k] *= d[rows == null ? k : rows[k]];
    }
    return scaled;
  }

  private static Column[] readSideBySide(List<Columns> blocks, int[] widths, int[] which) {
    Column[] columns = new Column[which.length];
    int end = 0;
    for (int b = 0; b < widths.length; b++) {
      int from = end;
      int to = from + widths[b];
      int[] slots =
          IntStream.range(0, which.length).filter(k -> which[k] >= from && which[k] < to).toArray();
      if (slots.length > 0) {
        Column[] read =
            blocks.get(b).read(Arrays.stream(slots).map(k -> which[k] - from).toArray());
        for (int k = 0; k < slots.length; k++) {
          columns[slots[k]] = read[k];
        }
      }
      end = to;
    }
    return columns;
  }

  /** Joins pieces end to end, as a dense column if at least half of it is stored. */
  private static Column join(List<Column> pieces, int[] heights) {
    int stored = 0;
    for (int b = 0; b < heights.length; b++) {
      stored += pieces.get(b).background() == 0 ? pieces.get(b).values().length : heights[b];
    }
    if (pieces.stream().allMatch(piece -> piece.rows() == null)) {
      double[] entries = new double[stored];
      for (int b = 0, at = 0; b < heights.length; at += heights[b++]) {
        System.arraycopy(pieces.get(b).values(), 0, entries, at, heights[b]);
      }
      return Column.dense(entries);
    }
    int[] rows = new int[stored];
    double[] values = new double[stored];
    int height = 0;
    for (int b = 0, at = 0; b < heights.length; height += heights[b++]) {
      Column piece = pieces.get(b);
      int[] own = piece.background() == 0 ? piece.rows() : null;
      double[] entries = own == null ? piece.toDense(heights[b]) : piece.values();
      for (int k = 0; k < entries.length; k++) {
        rows[at] = height + (own == null ? k : own[k]);
        values[at++] = entries[k];
      }
    }
    Column joined = Column.sparse(rows, values, 0);
    return 2L * stored >= height ? Column.dense(joined.toDense(height)) : joined;
  }

  private static Optional<List<Columns>> transposes(List<Columns> blocks) {
    List<Columns> found = blocks.stream().flatMap(block -> block.ofTranspose().stream()).toList();
    return found.size() == blocks.size() ? Optional.of(found) : Optional.empty();
  }

  private record Derived(
      Columns reader, Supplier<Optional<Columns>> transpose, Supplier<Optional<DenseView>> dense)
      implements DenseView.Source {
    Derived(Columns reader, Supplier<Optional<Columns>> transpose) {
      this(reader, transpose, Optional::empty);
    }

    @Override
    public Optional<DenseView> view() {
      return dense.get();
    }

    @Override
    public Column[] read(int[] which) {
      return reader.read(which);
    }

    @Override
    public Optional<Columns> ofTranspose() {
      return transpose.get();
    }
  }
}
