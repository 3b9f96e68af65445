package org.tfocs.spark.internal.passes;

import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.SparkException;

/** Runs Spark jobs so that they fail and stop as the rest of the library does. */
public final class Jobs {
  private Jobs() {}

  /**
   * Returns a job's result. An interrupt waits for it, since a solve stops between iterations and
   * still needs a pass to describe its last point.
   *
   * @throws IllegalArgumentException if a task threw one, with its message
   */
  public static <T> T run(Callable<T> job) {
    boolean interrupted = false;
    try {
      while (true) {
        interrupted |= Thread.interrupted();
        try {
          return job.call();
        } catch (InterruptedException interrupt) {
          interrupted = true;
        } catch (RuntimeException failure) {
          throw failure;
        } catch (Exception failure) {
          throw unchecked(failure);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Gives back something cached, also on an interrupted thread, where Spark refuses to. */
  public static void release(Runnable release) {
    AtomicBoolean asked = new AtomicBoolean();
    run(
        () -> {
          // An interrupt can only cut short the wait for a request that has already gone out.
          if (!asked.getAndSet(true)) {
            release.run();
          }
          return asked;
        });
  }

  /** Scala throws {@link SparkException} without declaring it. */
  private static RuntimeException unchecked(Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof IllegalArgumentException) {
        return new IllegalArgumentException(cause.getMessage(), failure);
      }
    }
    return new IllegalStateException("a Spark job failed: " + failure.getMessage(), failure);
  }
}
