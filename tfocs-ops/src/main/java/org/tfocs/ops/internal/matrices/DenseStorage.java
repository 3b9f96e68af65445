package org.tfocs.ops.internal.matrices;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.ref.Reference;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.internal.Nd;
import org.tfocs.ops.internal.linalg.Scratch;

/**
 * The memory of a DOUBLE matrix, seen as {@code count} contiguous lines of {@code length} entries
 * that start {@code stride} apart. Whoever reads it brackets that with {@link #requireOpen} and
 * {@link #keepAlive}.
 */
final class DenseStorage implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Whether the lines are the matrix's rows. */
  final boolean byRows;

  final int count;
  final int length;
  private transient int stride;
  private transient INDArray array;
  private transient DoublePointer pointer;

  /** Whole lines, in as many buffers as it takes to keep each under 2 GB. */
  private transient DoubleBuffer[] windows;

  private transient int linesPerWindow;

  /** Borrows a matrix that BLAS can read where it lies, and copies any other. */
  DenseStorage(INDArray matrix) {
    long[] shape = shapeOf(matrix);
    INDArray usable = isBorrowable(matrix) ? matrix : Nd.copy(matrix);
    // A single column is one long line, not many short ones.
    byRows = hasLines(usable, 1) && !(shape[1] == 1 && hasLines(usable, 0));
    count = (int) shape[byRows ? 0 : 1];
    length = (int) shape[byRows ? 1 : 0];
    attach(usable, count == 1 ? length : (int) usable.stride()[byRows ? 0 : 1]);
  }

  private static long[] shapeOf(INDArray matrix) {
    long[] shape = Nd.shape("the matrix", matrix);
    if (shape.length != 2) {
      throw new IllegalArgumentException(
          "the matrix must have two axes, but has shape " + Arrays.toString(shape));
    }
    if (Math.max(shape[0], shape[1]) > Scratch.MAX_LENGTH) {
      throw new IllegalArgumentException(
          "a dense matrix has at most %d rows or columns, but this has shape %s"
              .formatted(Scratch.MAX_LENGTH, Arrays.toString(shape)));
    }
    return shape;
  }

  private static boolean isBorrowable(INDArray matrix) {
    return matrix.dataType() == DataType.DOUBLE
        && !matrix.isAttached()
        && (hasLines(matrix, 0) || hasLines(matrix, 1));
  }

  /** Returns whether the entries along this axis are adjacent, in lines that do not overlap. */
  private static boolean hasLines(INDArray matrix, int axis) {
    long[] shape = matrix.shape();
    long[] strides = matrix.stride();
    long between = strides[1 - axis];
    return (shape[axis] == 1 || strides[axis] == 1)
        && (shape[1 - axis] == 1 || (between >= shape[axis] && between <= Integer.MAX_VALUE));
  }

  private void attach(INDArray memory, int lineStride) {
    array = memory;
    stride = lineStride;
    pointer = Nd.pointer(memory);
    linesPerWindow = 1 + (Scratch.MAX_LENGTH - length) / stride;
    windows = new DoubleBuffer[1 + (count - 1) / linesPerWindow];
    for (int w = 0; w < windows.length; w++) {
      long first = (long) w * linesPerWindow;
      long span = (Math.min(linesPerWindow, count - first) - 1) * stride + length;
      windows[w] =
          new Address(pointer.address() + first * stride * Double.BYTES).capacity(span).asBuffer();
    }
  }

  int rows() {
    return byRows ? count : length;
  }

  int columns() {
    return byRows ? length : count;
  }

  int stride() {
    return stride;
  }

  DoublePointer pointer() {
    return pointer;
  }

  /** Returns the buffer that holds a line. */
  DoubleBuffer window(int line) {
    return windows.length == 1 ? windows[0] : windows[line / linesPerWindow];
  }

  /** Returns the first line after those in a line's buffer. */
  int endOfWindow(int line) {
    return (int) Math.min(count, (line / linesPerWindow + 1L) * linesPerWindow);
  }

  /** Returns where a line starts in its buffer. */
  int start(int line) {
    return (windows.length == 1 ? line : line % linesPerWindow) * stride;
  }

  /** Returns whether both borrow the very same array. */
  @SuppressWarnings("ReferenceEquality") // INDArray's equals compares entries, and loosely.
  boolean sharesArrayWith(DenseStorage other) {
    return array == other.array;
  }

  /** Checks an array's length, which native code would trust. */
  static void requireLength(String name, double[] array, long expected) {
    if (array.length != expected) {
      throw new IllegalArgumentException(
          "the product's %s must have %d entries, but has %d"
              .formatted(name, expected, array.length));
    }
  }

  void requireOpen() {
    if (array.wasClosed()) {
      throw new IllegalArgumentException("the matrix has been closed");
    }
  }

  /** Keeps the collector from freeing the memory before this point. */
  @SuppressWarnings("ReachabilityFenceUsage") // Callers call this from their finally blocks.
  void keepAlive() {
    Reference.reachabilityFence(array);
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    requireOpen();
    out.defaultWriteObject();
    try {
      for (int line = 0; line < count; line++) {
        for (int k = 0; k < length; k++) {
          out.writeDouble(window(line).get(start(line) + k));
        }
      }
    } finally {
      keepAlive();
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    attach(Nd.allocate(count, length), length);
    for (int line = 0; line < count; line++) {
      for (int k = 0; k < length; k++) {
        window(line).put(start(line) + k, in.readDouble());
      }
    }
  }

  /** A pointer into memory that ND4J owns. */
  private static final class Address extends DoublePointer {
    Address(long address) {
      this.address = address;
    }
  }
}
