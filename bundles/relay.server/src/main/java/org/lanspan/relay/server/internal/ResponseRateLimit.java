package org.lanspan.relay.server.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.wire.Pace;

/**
 * Limits the rate of the mDNS responses that all relay clients together send on one link. Senders
 * take turns.
 */
final class ResponseRateLimit {
  static final int PER_SECOND = 100;

  private final Scheduler clock;
  private final Deque<Runnable> waiting = new ArrayDeque<>();
  private final Pace pace = new Pace(PER_SECOND, PER_SECOND);
  private Cancellable timer = Cancellable.DONE;

  ResponseRateLimit(Scheduler clock) {
    this.clock = clock;
  }

  /** Takes a place now, if there is one and nobody waits. */
  boolean tryTake() {
    return waiting.isEmpty() && take();
  }

  /** As {@code RateLimiter.request}. A sender has one request open at most. */
  Cancellable request(Runnable send) {
    waiting.add(send);
    scheduleGrant();
    return () -> {
      waiting.remove(send);
      scheduleGrant();
    };
  }

  private boolean take() {
    boolean due = pace.nextAt() <= clock.now();
    if (due) {
      pace.spend(clock.now());
    }
    return due;
  }

  private void scheduleGrant() {
    timer.cancel();
    if (!waiting.isEmpty()) {
      timer = clock.after(Math.max(0, pace.nextAt() - clock.now()), this::grant);
    }
  }

  private void grant() {
    if (take()) {
      waiting.removeFirst().run();
    }
    scheduleGrant();
  }
}
