package org.tfocs.ops.internal.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_saxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sdot;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemv;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.bytedeco.javacpp.FloatPointer;
import org.jspecify.annotations.Nullable;

/**
 * Numbered single-precision vectors of one length, off the heap. BLAS works on them about three
 * times as fast as a loop does on doubles.
 *
 * <p>Each thread has one block of memory for them, which the collector may take back while nobody
 * uses it. Whoever {@link #claim}s it last owns it, and an earlier owner's vectors are lost.
 */
public final class FloatVectors {
  /** Floats in a cache line, on which each vector starts. */
  private static final int LINE = 16;

  /** The most floats in one NIO buffer, less the room for alignment. */
  private static final int MAX_FLOATS = Integer.MAX_VALUE / Float.BYTES - 2 * LINE;

  /** OpenBLAS hands a vector of over 10,000 entries to its threads, at a loss. */
  private static final int PIECE = 9984;

  /** The most columns of X, and entries of V, for which a product goes a column at a time. */
  private static final int FEW = 10;

  private static final int CACHED = 1 << 21;

  /** A larger block is held weakly, since a shortage of direct memory clears no soft reference. */
  private static final int KEPT = 1 << 23;

  private static final ThreadLocal<Reference<Block>> BLOCK =
      ThreadLocal.withInitial(() -> new SoftReference<>(null));

  private final int length;
  private final int stride;
  private final Object ticket = new Object();
  private @Nullable Block block;

  /** A part of the product under way. */
  private IntConsumer part = k -> {};

  private final ParallelLoop loop = new ParallelLoop(k -> part.accept(k));

  private static final class Block {
    final FloatBuffer buffer;
    final FloatPointer origin;
    final FloatPointer first;
    final FloatPointer second;
    @Nullable Object owner;

    Block(int floats) {
      int line = LINE * Float.BYTES;
      buffer =
          ByteBuffer.allocateDirect(floats * Float.BYTES + 2 * line)
              .alignedSlice(line)
              .order(ByteOrder.nativeOrder())
              .asFloatBuffer();
      origin = new FloatPointer(buffer);
      first = new FloatPointer(buffer);
      second = new FloatPointer(buffer);
    }
  }

  /** Creates vectors of this length, with no memory yet. */
  public FloatVectors(int length) {
    this.length = length;
    stride = (length + LINE - 1) / LINE * LINE;
  }

  /** Returns whether so many vectors of this length can be held. */
  public static boolean fit(int count, int length) {
    return count * ((long) length + LINE) <= MAX_FLOATS;
  }

  /** Takes room for so many vectors on this thread, and returns whether the old ones are intact. */
  public boolean claim(int count) {
    Block own = BLOCK.get().get();
    boolean intact = own != null && own.equals(block) && isOwner();
    int floats = Math.multiplyExact(count, stride);
    if (own == null || own.buffer.capacity() < floats) {
      // If there is no room for a larger block, the thread must not keep the small one from others.
      BLOCK.remove();
      Block larger = new Block((int) Math.min(MAX_FLOATS, floats * 3L / 2));
      if (own != null && intact) {
        larger.buffer.put(0, own.buffer, 0, own.buffer.capacity());
      }
      BLOCK.set(
          larger.buffer.capacity() <= KEPT
              ? new SoftReference<>(larger)
              : new WeakReference<>(larger));
      own = larger;
    }
    own.owner = ticket;
    block = own;
    return intact;
  }

  /** Returns false if other code on this thread has claimed the memory since. */
  public boolean isOwner() {
    return block != null && ticket.equals(block.owner);
  }

  /** Overwrites a vector. */
  public void put(int vector, float[] entries) {
    put(vector, 0, entries, length);
  }

  /** Overwrites a stretch of a vector. Threads may do so side by side. */
  public void put(int vector, int from, float[] entries, int count) {
    Objects.requireNonNull(block).buffer.put(vector * stride + from, entries, 0, count);
  }

  /** Returns the inner product of two vectors. */
  public double dot(int a, int b) {
    Block own = holding(a, b);
    double sum = 0;
    for (int from = 0; from < length; from += PIECE) {
      sum +=
          cblas_sdot(
              Math.min(PIECE, length - from),
              own.first.position((long) a * stride + from),
              1,
              own.second.position((long) b * stride + from),
              1);
    }
    return sum;
  }

  /** Adds s times vector a to vector b. */
  public void addScaled(double s, int a, int b) {
    Block own = holding(a, b);
    for (int from = 0; from < length; from += PIECE) {
      cblas_saxpy(
          Math.min(PIECE, length - from),
          (float) s,
          own.first.position((long) a * stride + from),
          1,
          own.second.position((long) b * stride + from),
          1);
    }
  }

  /**
   * Writes VX, or VᵀX, where V has the first {@code count} vectors as its columns, and X is
   * row-major with {@code width} columns.
   */
  public void multiply(boolean transpose, int count, int width, float[] x, float[] out) {
    Block own = holding(0, count - 1);
    int inner = transpose ? length : count;
    int outer = transpose ? count : length;
    Scratch input = Scratch.input((long) inner * width / 2 + 1);
    Scratch output = Scratch.output((long) outer * width / 2 + 1);
    input.floats().put(0, x, 0, inner * width);
    long work = (long) inner * outer * (1 + width / 8) / 2;
    int parts =
        Math.max(
            1,
            Math.min(Math.min(ParallelLoop.threadsFor(work), BlasThreads.limit()), outer / LINE));
    part =
        k -> {
          int from = (int) ((long) outer * k / parts) / LINE * LINE;
          int size =
              (k + 1 == parts ? outer : (int) ((long) outer * (k + 1) / parts) / LINE * LINE)
                  - from;
          // The block holds Vᵀ by rows.
          FloatPointer v = own.origin.getPointer(transpose ? (long) from * stride : from);
          FloatPointer in = new FloatPointer(input.pointer());
          FloatPointer product = new FloatPointer(output.pointer()).position((long) from * width);
          int op = transpose ? CblasNoTrans : CblasTrans;
          // A product of matrices first copies V, which a few columns do not repay while V is in
          // cache.
          if (width == 1 || (width <= FEW && (long) count * length <= CACHED)) {
            for (int l = 0; l < width; l++) {
              cblas_sgemv(
                  CblasRowMajor,
                  op,
                  transpose ? size : count,
                  transpose ? length : size,
                  1,
                  v,
                  stride,
                  in.position(l),
                  width,
                  0,
                  product.position((long) from * width + l),
                  width);
            }
          } else {
            cblas_sgemm(
                CblasRowMajor,
                op,
                CblasNoTrans,
                size,
                width,
                inner,
                1,
                v,
                stride,
                in,
                width,
                0,
                product,
                width);
          }
        };
    BlasThreads.hold(1);
    try {
      loop.run(parts, parts);
    } finally {
      BlasThreads.release(1);
    }
    output.floats().get(0, out, 0, outer * width);
  }

  /** Native code would run past the end of the block. */
  private Block holding(int a, int b) {
    Block own = Objects.requireNonNull(block);
    Objects.checkFromIndexSize((long) a * stride, length, own.buffer.capacity());
    Objects.checkFromIndexSize((long) b * stride, length, own.buffer.capacity());
    return own;
  }
}
