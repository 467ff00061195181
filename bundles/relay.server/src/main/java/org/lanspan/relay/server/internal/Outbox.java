package org.lanspan.relay.server.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Family;

/** One connection's packets of one kind that wait for one link's budget. */
final class Outbox {
  static final int MAX_BYTES = 32 * 1024;

  /** By then the sender has repeated a query or given it up. */
  static final long MAX_WAIT_MILLIS = 2000;

  /** What a waiting packet costs beyond its bytes. */
  private static final int OVERHEAD_BYTES = 64;

  /** What the outboxes of one connection have in common. */
  static final class Backlog {
    static final int MAX_BYTES = 128 * 1024;

    private final Scheduler clock;
    private final Traffic traffic;
    private int bytes;

    Backlog(Scheduler clock, Traffic traffic) {
      this.clock = clock;
      this.traffic = traffic;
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
  private @Nullable Function<Runnable, Cancellable> budget;
  private @Nullable Cancellable request;
  private int bytes;

  Outbox(Backlog backlog, BiConsumer<Family, byte[]> send) {
    this.backlog = backlog;
    this.send = send;
  }

  /** Without a budget packets wait: the limit never fails open. */
  void drawOn(@Nullable Function<Runnable, Cancellable> next) {
    if (request != null) {
      request.cancel();
      request = null;
    }
    budget = next;
    ask();
  }

  void add(Family family, byte[] message) {
    dropStale();
    Waiting packet = new Waiting(family, message, backlog.clock.now());
    if (bytes + packet.cost() > MAX_BYTES || backlog.bytes + packet.cost() > Backlog.MAX_BYTES) {
      backlog.traffic.overBudget++;
      return;
    }
    queue.add(packet);
    account(packet.cost());
    ask();
  }

  /** Forgets what waits in this family. */
  void drop(Family family) {
    queue.stream().filter(it -> it.family() == family).forEach(it -> account(-it.cost()));
    queue.removeIf(it -> it.family() == family);
  }

  private void ask() {
    if (request == null && budget != null && !queue.isEmpty()) {
      request = budget.apply(this::granted);
    }
  }

  private void granted() {
    request = null;
    dropStale();
    if (!queue.isEmpty()) {
      Waiting packet = take();
      send.accept(packet.family(), packet.message());
      ask();
    }
  }

  private void dropStale() {
    while (!queue.isEmpty() && queue.getFirst().since() + MAX_WAIT_MILLIS < backlog.clock.now()) {
      take();
      backlog.traffic.overBudget++;
    }
  }

  private Waiting take() {
    Waiting first = queue.removeFirst();
    account(-first.cost());
    return first;
  }

  private void account(int change) {
    bytes += change;
    backlog.bytes += change;
  }
}
