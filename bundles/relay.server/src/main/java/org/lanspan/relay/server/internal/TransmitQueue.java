package org.lanspan.relay.server.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Family;

/**
 * Holds one connection's mDNS queries, or its responses, until one link's rate limit lets them go.
 */
final class TransmitQueue {
  static final int MAX_BYTES = 32 * 1024;

  /** By then the sender has repeated a query or given it up. */
  static final long MAX_WAIT_MILLIS = 2000;

  /** What a waiting packet costs beyond its bytes. */
  private static final int OVERHEAD_BYTES = 64;

  /** The bytes that all the queues of one connection hold. */
  static final class Backlog {
    static final int MAX_BYTES = 128 * 1024;

    private final Scheduler clock;
    private final ClientCounters counters;
    private int bytes;

    Backlog(Scheduler clock, ClientCounters counters) {
      this.clock = clock;
      this.counters = counters;
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Waiting(Family family, byte[] message, long since) {
    int cost() {
      return message.length + OVERHEAD_BYTES;
    }
  }

  private final Deque<Waiting> queue = new ArrayDeque<>(2);
  private final Backlog backlog;
  private final BiConsumer<Family, byte[]> send;
  private @Nullable Function<Runnable, Cancellable> rateLimit;
  private @Nullable Cancellable request;
  private int bytes;

  TransmitQueue(Backlog backlog, BiConsumer<Family, byte[]> send) {
    this.backlog = backlog;
    this.send = send;
  }

  /** Without a rate limit packets wait: the limit never fails open. */
  void setRateLimit(@Nullable Function<Runnable, Cancellable> next) {
    if (request != null) {
      request.cancel();
      request = null;
    }
    rateLimit = next;
    requestGrant();
  }

  void add(Family family, byte[] message) {
    dropStale();
    Waiting packet = new Waiting(family, message, backlog.clock.now());
    if (bytes + packet.cost() > MAX_BYTES || backlog.bytes + packet.cost() > Backlog.MAX_BYTES) {
      backlog.counters.overBudget++;
      return;
    }
    queue.add(packet);
    addBytes(packet.cost());
    requestGrant();
  }

  /** Forgets what waits in this family. */
  void drop(Family family) {
    queue.stream().filter(it -> it.family() == family).forEach(it -> addBytes(-it.cost()));
    queue.removeIf(it -> it.family() == family);
  }

  private void requestGrant() {
    if (request == null && rateLimit != null && !queue.isEmpty()) {
      request = rateLimit.apply(this::granted);
    }
  }

  private void granted() {
    request = null;
    dropStale();
    if (!queue.isEmpty()) {
      Waiting packet = take();
      send.accept(packet.family(), packet.message());
      requestGrant();
    }
  }

  private void dropStale() {
    while (!queue.isEmpty() && queue.getFirst().since() + MAX_WAIT_MILLIS < backlog.clock.now()) {
      take();
      backlog.counters.overBudget++;
    }
  }

  private Waiting take() {
    Waiting first = queue.removeFirst();
    addBytes(-first.cost());
    return first;
  }

  private void addBytes(int change) {
    bytes += change;
    backlog.bytes += change;
  }
}
