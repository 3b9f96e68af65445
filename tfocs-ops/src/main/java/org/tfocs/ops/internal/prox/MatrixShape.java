package org.tfocs.ops.internal.prox;

import java.util.Arrays;
import org.tfocs.api.internal.Shapes;

/** The shape of an argument that is read as a row-major matrix. */
public record MatrixShape(int rows, int columns) {
  /** Reads a matrix; a vector is one column, and beyond two axes those of length 1 are dropped. */
  public static MatrixShape of(String name, long[] shape) {
    int size = Shapes.size(shape);
    long[] axes = shape.length > 2 ? Arrays.stream(shape).filter(n -> n > 1).toArray() : shape;
    if (axes.length > 2) {
      throw new IllegalArgumentException(
          name + " must be a matrix, but has shape " + Arrays.toString(shape));
    }
    int rows = axes.length == 0 ? 1 : (int) axes[0];
    return new MatrixShape(rows, size / rows);
  }

  /** Reads an array of any rank as rows that run along its last axis; a vector is one column. */
  public static MatrixShape ofRows(long[] shape) {
    int columns = shape.length < 2 ? 1 : (int) shape[shape.length - 1];
    return new MatrixShape(Shapes.size(shape) / columns, columns);
  }

  /** Reads an array of any rank as columns that run along its first axis. */
  public static MatrixShape ofColumns(long[] shape) {
    int rows = shape.length == 0 ? 1 : (int) shape[0];
    return new MatrixShape(rows, Shapes.size(shape) / rows);
  }

  /** Returns the order of a square matrix. */
  public static int order(String name, long[] shape) {
    MatrixShape matrix = of(name, shape);
    if (matrix.rows != matrix.columns) {
      throw new IllegalArgumentException(
          name + " must be a square matrix, but has shape " + Arrays.toString(shape));
    }
    return matrix.rows;
  }

  /** Returns the rows, as groups. */
  public Partition byRow() {
    return Partition.rows(rows, columns);
  }

  /** Returns the columns, as groups. */
  public Partition byColumn() {
    return Partition.columns(rows, columns);
  }
}
