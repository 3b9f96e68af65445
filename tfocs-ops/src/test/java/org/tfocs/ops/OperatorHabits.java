package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.indexing.INDArrayIndex;
import org.nd4j.linalg.indexing.NDArrayIndex;
import org.tfocs.api.internal.Nd;
import org.tfocs.api.internal.Vectors;
import org.tfocs.ops.internal.maps.Axes;

/** The assertions that the contracts of smooth functions and of maps share. */
final class OperatorHabits {
  private OperatorHabits() {}

  static void assertNear(double[] actual, double[] expected, double allowed) {
    assertThat(actual).hasSameSizeAs(expected);
    assertThat(Vectors.distance(actual, expected)).isLessThanOrEqualTo(allowed);
  }

  static void assertNear(double[] actual, double[] expected) {
    assertNear(actual, expected, 1e-12 * Vectors.norm(expected));
  }

  /** The same entries in f order, as a strided view and as FLOAT give the same answer. */
  static void assertBlindToLayout(UnaryOperator<INDArray> call, double[] entries, long[] shape) {
    INDArray floats = Nd.create(entries, shape).castTo(DataType.FLOAT);
    double[] x = Draws.entries(floats);
    double[] expected = Draws.entries(call.apply(Nd.create(x, shape)));
    double[] spread = new double[2 * x.length];
    for (int i = 0; i < x.length; i++) {
      spread[2 * i] = Double.NaN;
      spread[2 * i + 1] = x[i];
    }
    long[] wide = Axes.append(shape, 2);
    INDArrayIndex[] odd = new INDArrayIndex[wide.length];
    Arrays.setAll(odd, axis -> axis < shape.length ? NDArrayIndex.all() : NDArrayIndex.point(1));
    for (INDArray layout :
        List.of(floats, Nd.create(x, shape).dup('f'), Nd.create(spread, wide).get(odd))) {
      INDArray result = call.apply(layout);
      assertThat(result.dataType()).isEqualTo(DataType.DOUBLE);
      assertNear(Draws.entries(result), expected);
      assertThat(Draws.entries(layout)).isEqualTo(x);
    }
  }

  /** Four threads, each at its own point, get what one thread gets there. */
  static void assertShareable(UnaryOperator<INDArray> call, List<INDArray> points)
      throws Exception {
    List<Callable<Void>> tasks = new ArrayList<>();
    for (INDArray point : points) {
      double[] expected = Draws.entries(call.apply(point));
      tasks.add(
          () -> {
            for (int repeat = 0; repeat < 10; repeat++) {
              assertNear(Draws.entries(call.apply(point)), expected);
            }
            return null;
          });
    }
    for (Future<Void> done : THREADS.invokeAll(tasks)) {
      done.get();
    }
  }

  private static final ExecutorService THREADS =
      Executors.newFixedThreadPool(
          4,
          task -> {
            Thread thread = new Thread(task);
            thread.setDaemon(true);
            return thread;
          });

  /** Returns the bytes that a call allocates once it has run before: the least of a few. */
  static long bytesAllocatedBy(Runnable call) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int repeat = 0; repeat < 4; repeat++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      call.run();
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }

  static <T> T shipped(T operator, Class<T> type) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(operator);
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      return type.cast(in.readObject());
    }
  }
}
