package org.tfocs.regression;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;

/**
 * Tasks that are shared between the calling thread and the common pool, and whose results the
 * caller takes in order. The caller runs whatever no other thread has begun, so a busy pool never
 * delays it.
 */
final class OrderedTasks<T> implements AutoCloseable {
  private final List<FutureTask<Optional<T>>> futures;

  /** Each running task holds the read lock. Closing takes the write lock, and keeps it. */
  private final ReadWriteLock open = new ReentrantReadWriteLock();

  /** Starts the tasks on up to so many threads beside the caller's. */
  OrderedTasks(List<Supplier<T>> tasks, int helpers) {
    futures = tasks.stream().map(task -> new FutureTask<>(() -> runIfOpen(task))).toList();
    for (int k = 0; k < Math.min(helpers, tasks.size()); k++) {
      ForkJoinPool.commonPool().execute(this::help);
    }
  }

  private void help() {
    futures.forEach(FutureTask::run);
    // The interrupt that cancelled a task must not reach the pool's next one.
    Thread.interrupted();
  }

  private Optional<T> runIfOpen(Supplier<T> task) {
    if (!open.readLock().tryLock()) {
      return Optional.empty();
    }
    try {
      return Optional.of(task.get());
    } finally {
      open.readLock().unlock();
    }
  }

  /**
   * Returns a task's result or throws what it threw. It is empty if the caller is interrupted while
   * it waits.
   */
  Optional<T> get(int index) {
    FutureTask<Optional<T>> wanted = futures.get(index);
    for (int k = index;
        k < futures.size() && !wanted.isDone() && !Thread.currentThread().isInterrupted();
        k++) {
      futures.get(k).run();
    }
    try {
      return wanted.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(e);
    }
  }

  /**
   * Interrupts the tasks that still run and waits for them, since the caller may then free their
   * data.
   */
  @Override
  @SuppressWarnings("LockNotBeforeTry") // It is never released.
  public void close() {
    for (int k = futures.size() - 1; k >= 0; k--) {
      futures.get(k).cancel(true);
    }
    open.writeLock().lock();
  }
}
