package org.tfocs.ops.internal.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import org.bytedeco.javacpp.DoublePointer;

/**
 * Doubles off the heap, through which heap arrays reach native code. Each thread has one block for
 * input, one for output and one for the parts of a product, which only ever grow to the largest
 * request, so no number of solves adds to them. Their contents last until the thread next runs
 * other code that uses them.
 */
public final class Scratch {
  /** The most doubles in one NIO buffer, whose size in bytes is an int. */
  public static final int MAX_LENGTH = Integer.MAX_VALUE / Double.BYTES;

  private static final ThreadLocal<Scratch[]> BLOCKS =
      ThreadLocal.withInitial(() -> new Scratch[] {new Scratch(1), new Scratch(1), new Scratch(1)});

  private final DoubleBuffer buffer;
  private final FloatBuffer floats;
  private final DoublePointer pointer;

  private Scratch(int length) {
    ByteBuffer bytes =
        ByteBuffer.allocateDirect(length * Double.BYTES).order(ByteOrder.nativeOrder());
    buffer = bytes.asDoubleBuffer();
    floats = bytes.asFloatBuffer();
    pointer = new DoublePointer(buffer);
  }

  /** Returns this thread's input block, with room for at least this many doubles. */
  public static Scratch input(long length) {
    return block(0, length);
  }

  /** Returns this thread's output block, with room for at least this many doubles. */
  public static Scratch output(long length) {
    return block(1, length);
  }

  /** Returns this thread's block for {@link SplitProduct}. */
  static Scratch parts(long length) {
    return block(2, length);
  }

  private static Scratch block(int which, long length) {
    Scratch[] blocks = BLOCKS.get();
    long capacity = blocks[which].buffer.capacity();
    if (capacity < length) {
      if (length > MAX_LENGTH) {
        throw new IllegalArgumentException(
            "a dense product takes at most "
                + MAX_LENGTH
                + " entries in or out, but this has "
                + length);
      }
      blocks[which] = new Scratch((int) Math.min(MAX_LENGTH, Math.max(length, capacity * 3 / 2)));
    }
    return blocks[which];
  }

  /** Returns the entries. Use only absolute gets and puts. */
  public DoubleBuffer buffer() {
    return buffer;
  }

  /** Returns the same memory as floats. */
  FloatBuffer floats() {
    return floats;
  }

  /** Returns the address of the first entry. */
  public DoublePointer pointer() {
    return pointer;
  }

  /** Returns a new pointer to a later entry. */
  public DoublePointer pointer(long offset) {
    return pointer.getPointer(offset);
  }
}
