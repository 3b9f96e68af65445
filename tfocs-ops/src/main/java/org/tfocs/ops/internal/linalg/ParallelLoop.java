package org.tfocs.ops.internal.linalg;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.tfocs.api.internal.Threads;

/**
 * A loop whose parts are shared between the calling thread and the common pool, and which can be
 * run again and again without allocating. The caller takes every part that no other thread has
 * begun, so a busy pool never delays it. One thread at a time may call {@link #run}.
 */
public final class ParallelLoop {
  /** Multiply-adds that take a few times as long as waking a thread does. */
  private static final long WORK_PER_THREAD = 1 << 17;

  private final IntConsumer body;
  private final AtomicInteger unclaimed = new AtomicInteger();
  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicInteger queued = new AtomicInteger();
  private final Invitation invitation = new Invitation();
  private volatile @Nullable Throwable failure;

  /** Creates the loop with this body, which is handed the number of a part. */
  public ParallelLoop(IntConsumer body) {
    this.body = body;
  }

  /** Returns how many threads gain on this many multiply-adds, within the solve's limit. */
  public static int threadsFor(long work) {
    return work < 2 * WORK_PER_THREAD ? 1 : (int) Math.min(Threads.limit(), work / WORK_PER_THREAD);
  }

  /** Runs the parts 0 to {@code parts − 1} on at most this many threads, and waits for them. */
  @SuppressWarnings("ThreadPriorityCheck") // The wait is for one part that is already running.
  public void run(int parts, int threads) {
    unfinished.set(parts);
    unclaimed.set(parts);
    while (queued.get() < Math.min(parts, threads) - 1) {
      queued.incrementAndGet();
      ForkJoinPool.commonPool().execute(invitation);
    }
    work();
    while (unfinished.get() > 0) {
      Thread.yield();
    }
    Throwable thrown = failure;
    failure = null;
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private void work() {
    for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
      if (unclaimed.compareAndSet(left, left - 1)) {
        try {
          body.accept(left - 1);
        } catch (RuntimeException | Error thrown) {
          failure = thrown;
        } finally {
          unfinished.decrementAndGet();
        }
      }
    }
  }

  /** A task that never completes, and so may be queued any number of times. */
  private final class Invitation extends ForkJoinTask<@Nullable Void> {
    private static final long serialVersionUID = 1L;

    @Override
    protected boolean exec() {
      queued.decrementAndGet();
      work();
      return false;
    }

    @Override
    public @Nullable Void getRawResult() {
      return null;
    }

    @Override
    protected void setRawResult(@Nullable Void value) {}
  }
}
