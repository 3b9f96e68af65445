package org.tfocs.benchmarks;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.tfocs.Options;

/** The memory that a solve holds, on the heap and in direct buffers. */
final class LiveMemory {
  /** Direct buffers are freed by another thread, a little after the collection. */
  private static final long CLEANER_NANOS = 20_000_000;

  private LiveMemory() {}

  /**
   * Returns the most bytes held at every so many iterations. The solve runs on a new thread, so
   * that the scratch which a thread keeps is counted.
   */
  static long peak(int interval, Consumer<Options> solve) {
    long before = now();
    AtomicLong peak = new AtomicLong(before);
    Options watched =
        Options.defaults()
            .withListener(
                progress -> {
                  if ((progress.iteration() - 1) % interval == 0) {
                    peak.accumulateAndGet(now(), Math::max);
                  }
                  return true;
                });
    CompletableFuture.runAsync(() -> solve.accept(watched), task -> new Thread(task).start())
        .join();
    return peak.get() - before;
  }

  private static long now() {
    System.gc();
    LockSupport.parkNanos(CLEANER_NANOS);
    return ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .mapToLong(pool -> pool.getCollectionUsage().getUsed())
            .sum()
        + ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .mapToLong(BufferPoolMXBean::getMemoryUsed)
            .sum();
  }
}
