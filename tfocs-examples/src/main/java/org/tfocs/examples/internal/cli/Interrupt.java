package org.tfocs.examples.internal.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** Ctrl-C. Once a solve has begun it is asked to stop, and the JVM waits for its report. */
public final class Interrupt {
  private static final int PATIENCE_SECONDS = 30;

  private static volatile boolean hasAnswer;
  private static volatile boolean requested;

  private Interrupt() {}

  /** Runs the program and exits with its status, also after Ctrl-C. */
  public static void exitWith(IntSupplier program) {
    CompletableFuture<Integer> status = new CompletableFuture<>();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> await(status)));
    try {
      status.complete(program.getAsInt());
    } finally {
      status.complete(1);
    }
    System.exit(status.join());
  }

  private static void await(CompletableFuture<Integer> status) {
    requested = true;
    if (hasAnswer) {
      // A signal would set the exit status to its own number.
      Runtime.getRuntime()
          .halt(status.completeOnTimeout(1, PATIENCE_SECONDS, TimeUnit.SECONDS).join());
    }
  }

  /** Says that from now on there is an answer worth waiting for. */
  static void expectAnswer() {
    hasAnswer = true;
  }

  static boolean isRequested() {
    return requested;
  }
}
