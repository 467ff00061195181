package org.lanspan.status.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.status.internal.http.Response;
import org.lanspan.status.internal.http.Status;

/** A report that is made at most once a second, however many ask for it. */
final class SharedReport {
  static final long KEEP_MILLIS = 1_000;

  /** More than there can be connections, so the one that gives way has most likely gone. */
  static final int MAX_WAITING = 32;

  private final Scheduler clock;
  private final Background background;
  private final Callable<Response> work;
  private final Deque<Consumer<Response>> waiting = new ArrayDeque<>();
  private @Nullable Response kept;
  private Cancellable expiry = Cancellable.DONE;

  SharedReport(Scheduler clock, Background background, Callable<Response> work) {
    this.clock = clock;
    this.background = background;
    this.work = work;
  }

  void get(Consumer<Response> reply) {
    if (kept != null) {
      reply.accept(kept);
      return;
    }
    waiting.add(reply);
    if (waiting.size() == 1) {
      background.submit(work, this::made);
    } else if (waiting.size() > MAX_WAITING) {
      waiting.remove().accept(Response.error(Status.UNAVAILABLE, "The report is taking long."));
    }
  }

  void close() {
    expiry.cancel();
    waiting.clear();
  }

  private void made(Response response) {
    if (!waiting.isEmpty()) {
      kept = response;
      expiry = clock.after(KEEP_MILLIS, () -> kept = null);
    }
    while (!waiting.isEmpty()) {
      waiting.remove().accept(response);
    }
  }
}
