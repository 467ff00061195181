package org.lanspan.ratelimit.internal;

import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;

/**
 * Lets at most {@code rate} mDNS query packets onto one link in any second (RFC 8766 §9.3).
 *
 * <p>Half of them may go at once, which keeps a multipacket known-answer list together. The rest
 * are spaced evenly, so that under a flood a newcomer waits for one slot and not for the window's
 * end.
 */
final class QueryRateLimit {
  /** A second, and a margin for the clock's rounding and for jitter between here and the air. */
  static final long WINDOW_MILLIS = 1010;

  private final Scheduler clock;
  private final ArrayDeque<Long> recent = new ArrayDeque<>();
  private final Set<PendingSend> waiting = new LinkedHashSet<>();
  private int rate;
  private long closedUntil = Long.MAX_VALUE;
  private @Nullable Cancellable timer;
  private long granted;
  private long delayed;

  /** Starts closed: see {@link #open}. */
  QueryRateLimit(Scheduler clock, int rate) {
    this.clock = clock;
    this.rate = rate;
  }

  /**
   * Begins granting. A query that this object did not grant may have been the last of a full
   * window, so that window passes first.
   */
  void open(long lastQueryAt) {
    boolean ours = !recent.isEmpty() && lastQueryAt <= recent.getLast();
    closedUntil = ours ? Scheduler.NEVER : lastQueryAt + WINDOW_MILLIS;
    reschedule();
  }

  void setRate(int rate) {
    this.rate = rate;
    reschedule();
  }

  Cancellable request(Runnable send) {
    PendingSend request = new PendingSend(send);
    waiting.add(request);
    if (timer == null) {
      reschedule();
    }
    return request;
  }

  void close() {
    closedUntil = Long.MAX_VALUE;
    waiting.clear();
    reschedule();
  }

  StatusItem.Builder describe(StatusItem.Builder item) {
    forgetOld();
    return item.gauge("rate_limit", rate)
        .gauge("query_packets_last_second", recent.size())
        .counter("query_packets_granted", granted)
        .counter("query_packets_delayed", delayed);
  }

  private void reschedule() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
    if (!waiting.isEmpty() && closedUntil != Long.MAX_VALUE) {
      timer = clock.after(nextSlot() - clock.now(), this::grant);
    }
  }

  private void grant() {
    timer = null;
    try {
      if (!waiting.isEmpty() && nextSlot() <= clock.now()) {
        send(waiting.iterator().next());
      }
    } finally {
      reschedule();
    }
  }

  private void send(PendingSend request) {
    waiting.remove(request);
    granted++;
    if (request.heldBack) {
      delayed++;
    }
    try {
      request.send.run();
    } finally {
      // Noted afterwards: building the packet takes time, and the window counts from the wire.
      recent.addLast(clock.now());
    }
  }

  private long nextSlot() {
    forgetOld();
    long slot = closedUntil;
    if (recent.size() >= rate) {
      slot = Math.max(slot, recent.getFirst() + WINDOW_MILLIS);
    }
    if (recent.size() >= Math.max(1, rate / 2)) {
      slot = Math.max(slot, recent.getLast() + 1000 / rate);
    }
    if (slot > clock.now() && !waiting.isEmpty()) {
      waiting.iterator().next().heldBack = true;
    }
    return slot;
  }

  private void forgetOld() {
    while (!recent.isEmpty() && recent.getFirst() + WINDOW_MILLIS <= clock.now()) {
      recent.removeFirst();
    }
  }

  private final class PendingSend implements Cancellable {
    private final Runnable send;
    private boolean heldBack;

    PendingSend(Runnable send) {
      this.send = send;
    }

    @Override
    public void cancel() {
      waiting.remove(this);
    }
  }
}
