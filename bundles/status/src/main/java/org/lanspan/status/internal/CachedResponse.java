package org.lanspan.status.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.status.internal.http.HttpResponse;

/** An HTTP response that is computed at most once a second, however many ask for it. */
final class CachedResponse {
  static final long KEEP_MILLIS = 1_000;

  /** More than there can be connections, so the one that gives way has most likely gone. */
  static final int MAX_WAITING = 32;

  private final Scheduler clock;
  private final BackgroundResponses background;
  private final Callable<HttpResponse> work;
  private final Deque<Consumer<HttpResponse>> waiting = new ArrayDeque<>();
  private @Nullable HttpResponse cached;
  private Cancellable expiry = Cancellable.DONE;

  CachedResponse(Scheduler clock, BackgroundResponses background, Callable<HttpResponse> work) {
    this.clock = clock;
    this.background = background;
    this.work = work;
  }

  void get(Consumer<HttpResponse> reply) {
    if (cached != null) {
      reply.accept(cached);
      return;
    }
    waiting.add(reply);
    if (waiting.size() == 1) {
      background.submit(work, this::computed);
    } else if (waiting.size() > MAX_WAITING) {
      waiting.remove().accept(HttpResponse.unavailable("The report is taking long."));
    }
  }

  void close() {
    expiry.cancel();
    waiting.clear();
  }

  private void computed(HttpResponse response) {
    if (!waiting.isEmpty()) {
      cached = response;
      expiry = clock.after(KEEP_MILLIS, () -> cached = null);
    }
    while (!waiting.isEmpty()) {
      waiting.remove().accept(response);
    }
  }
}
