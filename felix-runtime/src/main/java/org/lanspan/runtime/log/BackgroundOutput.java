package org.lanspan.runtime.log;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;

/** Writes the log on a thread of its own, so that a stalled reader never stalls the event loop. */
final class BackgroundOutput {
  static final int MAX_WAITING_LINES = 200;

  private final Consumer<String> out;
  private final ThreadPoolExecutor writer =
      new ThreadPoolExecutor(
          0, 1, 5, SECONDS, new ArrayBlockingQueue<>(MAX_WAITING_LINES), BackgroundOutput::thread);

  BackgroundOutput(Consumer<String> out) {
    this.out = out;
  }

  /** Returns false if there is no room for the line. */
  boolean offer(String line) {
    try {
      writer.execute(() -> out.accept(line));
      return true;
    } catch (RejectedExecutionException e) {
      return false;
    }
  }

  /** Gives the waiting lines a second to get out. */
  void finish() {
    writer.shutdown();
    try {
      writer.awaitTermination(1, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static Thread thread(Runnable task) {
    Thread thread = new Thread(task, "lanspan-log");
    thread.setDaemon(true);
    // An inherited loader could be a bundle's, and would outlive that bundle's update.
    thread.setContextClassLoader(null);
    return thread;
  }
}
