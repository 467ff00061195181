package org.lanspan.status.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.lanspan.status.internal.http.HttpResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Computes HTTP responses on a thread of their own, and hands them back on the event loop. */
final class BackgroundResponses {
  static final int MAX_WAITING = 4;

  private static final int IDLE_SECONDS = 20;
  private static final Logger LOG = LoggerFactory.getLogger(BackgroundResponses.class);

  long overloaded;

  private final Executor thread;
  private final Executor loop;

  BackgroundResponses(Executor thread, Executor loop) {
    this.thread = thread;
    this.loop = loop;
  }

  /**
   * A thread that exists only while somebody is looking. The shared workers will not do, since this
   * work waits for the links and the framework, and would hold up signatures.
   */
  static ExecutorService thread(String name) {
    return new ThreadPoolExecutor(
        0,
        1,
        IDLE_SECONDS,
        SECONDS,
        new ArrayBlockingQueue<>(MAX_WAITING),
        task -> {
          Thread thread = new Thread(task, name);
          thread.setDaemon(true);
          return thread;
        });
  }

  void submit(Callable<HttpResponse> work, Consumer<HttpResponse> reply) {
    try {
      thread.execute(
          () -> {
            HttpResponse response = attempt(work);
            if (!Thread.currentThread().isInterrupted()) {
              loop.execute(() -> reply.accept(response));
            }
          });
    } catch (RejectedExecutionException e) {
      overloaded++;
      reply.accept(HttpResponse.unavailable("Too many questions at once. Try again."));
    }
  }

  private static HttpResponse attempt(Callable<HttpResponse> work) {
    try {
      return work.call();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return HttpResponse.unavailable("The status page is stopping.");
    } catch (Exception e) {
      LOG.warn("cannot make a report: {}", e.toString());
      return HttpResponse.unavailable("The report failed. The log has the reason.");
    }
  }
}
