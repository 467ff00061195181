package org.lanspan.push.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.ClientQuota;
import org.lanspan.api.server.Session;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Authority;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.wire.Arrears;

/**
 * Holds all DNS Push sessions (RFC 8765) within their limits, and sends their pending changes in
 * batches.
 */
public final class PushServer {
  static final int MAX_SESSIONS = 768;
  static final int MAX_SESSIONS_EACH = 64;
  static final int MAX_SUBSCRIPTIONS = 4096;
  static final int MAX_SUBSCRIPTIONS_EACH = 512;
  static final int FEW_SESSIONS = 4;
  static final int FEW_SUBSCRIPTIONS = 16;
  static final int SESSIONS_FLOOR = 64;
  static final int SUBSCRIPTIONS_FLOOR = 128;

  private static final long RETURN_AFTER_MILLIS = 1_000;
  private static final long RETURN_SPACING_MILLIS = 50;
  private static final int MAX_SHARED_CHANGES = 16;

  final Scheduler clock;
  final ClientQuota sessions;
  final ClientQuota subscriptions;
  final Arrears arrears;
  @Nullable Authority authority;
  long pushes;
  long reconfirms;
  long sessionsRefused;
  long subscriptionsRefused;
  long subscriptionsOverLimit;
  long aborted;
  long stalled;

  private final Set<PushSession> open = new LinkedHashSet<>();
  private final Set<PushSession> due = new LinkedHashSet<>();
  private Cancellable flush = Cancellable.DONE;
  private long lastReturnAt = Scheduler.NEVER;
  private long oversize;

  public PushServer(Scheduler clock, MemoryBudget memory) {
    this.clock = clock;
    sessions =
        new ClientQuota(
            MAX_SESSIONS, MAX_SESSIONS_EACH, FEW_SESSIONS, SESSIONS_FLOOR, memory::isShort);
    subscriptions =
        new ClientQuota(
            MAX_SUBSCRIPTIONS,
            MAX_SUBSCRIPTIONS_EACH,
            FEW_SUBSCRIPTIONS,
            SUBSCRIPTIONS_FLOOR,
            memory::isShort);
    arrears = new Arrears(clock, memory::isShort);
  }

  public SessionHandler.Listener open(Session session) {
    PushSession opened = new PushSession(this, session);
    open.add(opened);
    return opened;
  }

  public void close() {
    List.copyOf(open).forEach(PushSession::shuttingDown);
  }

  StatusItem.Builder describe() {
    return StatusItem.of("subscriptions", "push")
        .gauge("sessions", sessions.total())
        .gauge("subscriptions", subscriptions.total())
        .counter("push_messages", pushes)
        .counter("reconfirms", reconfirms)
        .counter("subscriptions_refused", subscriptionsRefused)
        .counter("subscriptions_over_limit", subscriptionsOverLimit)
        .counter("sessions_over_limit", sessionsRefused)
        .counter("sessions_aborted", aborted)
        .counter("sessions_stalled", stalled)
        .counter("oversize_records", oversize);
  }

  void forget(PushSession session) {
    open.remove(session);
    due.remove(session);
    arrears.remove(session);
    if (due.isEmpty()) {
      flush.cancel();
    }
  }

  /** Waits only for the end of this turn of the loop, so that one packet makes one PUSH. */
  void flushSoon(PushSession session) {
    if (due.isEmpty()) {
      flush = clock.after(0, this::flush);
    }
    due.add(session);
  }

  PushWriter writer(Consumer<byte[]> messages) {
    return new PushWriter(messages, () -> oversize++);
  }

  /** A Retry Delay that keeps clients from all coming back at once (RFC 8490 §6.6.1.1). */
  long nextReturnDelay() {
    long now = clock.now();
    long latest = now + RETURN_AFTER_MILLIS + RETURN_SPACING_MILLIS * MAX_SESSIONS;
    long next = Math.max(now + RETURN_AFTER_MILLIS, lastReturnAt + RETURN_SPACING_MILLIS);
    lastReturnAt = Math.min(next, latest);
    return lastReturnAt - now;
  }

  private void flush() {
    List<PushSession> batch = List.copyOf(due);
    due.clear();
    Map<RecordSetChange, List<byte[]>> encoded = new HashMap<>();
    for (PushSession session : batch) {
      if (encoded.size() == MAX_SHARED_CHANGES) {
        encoded.clear();
      }
      session.flush(change -> encoded.computeIfAbsent(change, this::encode));
    }
  }

  private List<byte[]> encode(RecordSetChange change) {
    List<byte[]> messages = new ArrayList<>();
    PushWriter writer = writer(messages::add);
    change.notifications().forEach(writer::add);
    writer.finish();
    return messages;
  }
}
