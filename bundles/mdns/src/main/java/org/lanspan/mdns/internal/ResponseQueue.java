package org.lanspan.mdns.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Family;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** The records that wait to be multicast in one family, and when each may go (RFC 6762 §6). */
final class ResponseQueue {
  private static final long REPEAT_MILLIS = 1000;
  private static final long SHARED_DELAY_MILLIS = 20;
  private static final long TRUNCATED_DELAY_MILLIS = 400;
  private static final long SPREAD_MILLIS = 100;

  /**
   * A record that goes out at {@code due}, or with others from {@code earliest} on (§6.4).
   *
   * @param asker the one host that waits for it, if no other does
   */
  private record Pending(
      Record record,
      long ttl,
      long earliest,
      long due,
      boolean solicited,
      @Nullable InetAddress asker) {}

  private final Map<Record, Pending> pending = new LinkedHashMap<>();
  private final Map<Record, Long> sentAt = new LinkedHashMap<>();
  private final Family family;
  private final Scheduler clock;
  private final RandomGenerator random;
  private final LinkPort port;
  private Cancellable timer = Cancellable.DONE;
  private long timerDue = Long.MAX_VALUE;

  ResponseQueue(Family family, Scheduler clock, RandomGenerator random, LinkPort port) {
    this.family = family;
    this.clock = clock;
    this.random = random;
    this.port = port;
  }

  /** Sends the record unasked, as soon as it may be repeated. A TTL of zero says goodbye. */
  void announce(Record record, long ttl) {
    long due = Math.max(clock.now(), repeatableAt(record));
    put(new Pending(record, ttl, due, due, false, null));
  }

  /** Plans answers. One that went out within the last second is left to the asker's retry. */
  void answer(List<Record> records, InetAddress asker, boolean truncated) {
    long earliest = clock.now() + (truncated ? TRUNCATED_DELAY_MILLIS : SHARED_DELAY_MILLIS);
    long due = earliest + random.nextLong(SPREAD_MILLIS + 1);
    for (Record record : records) {
      Pending old = pending.get(record);
      if (old == null && repeatableAt(record) <= clock.now()) {
        put(new Pending(record, record.getTTL(), earliest, due, true, asker));
      } else if (old != null && old.solicited()) {
        put(
            new Pending(
                record,
                old.ttl(),
                Math.min(earliest, old.earliest()),
                Math.min(due, old.due()),
                true,
                asker.equals(old.asker()) ? asker : null));
      }
    }
  }

  /** The asker's further known answers hold this record (§7.2). */
  void knownTo(InetAddress asker, Record record) {
    pending.computeIfPresent(record, (key, old) -> asker.equals(old.asker()) ? null : old);
  }

  /** Still more of the asker's known answers are to come (§7.2). */
  void postpone(InetAddress asker) {
    long earliest = clock.now() + TRUNCATED_DELAY_MILLIS;
    long due = earliest + random.nextLong(SPREAD_MILLIS + 1);
    pending.replaceAll(
        (record, old) ->
            asker.equals(old.asker())
                ? new Pending(old.record(), old.ttl(), earliest, due, true, asker)
                : old);
  }

  /** Another host has given our answer (§7.4). */
  void answeredByOther(Record record) {
    Pending old = pending.get(record);
    if (old != null && old.solicited()) {
      pending.remove(record);
      sentAt.put(record, clock.now());
    }
  }

  /** Sends what is pending without waiting, for when there will be no later. */
  void flush() {
    send(List.copyOf(pending.values()));
    clear();
  }

  void clear() {
    pending.clear();
    timer.cancel();
    timerDue = Long.MAX_VALUE;
  }

  /** Sends what is due. While the link's service is being replaced, it waits for the next call. */
  void sendDue() {
    timer.cancel();
    timerDue = Long.MAX_VALUE;
    if (!port.canSend()) {
      return;
    }
    long now = clock.now();
    sentAt.values().removeIf(at -> now - at >= REPEAT_MILLIS);
    List<Pending> ready = new ArrayList<>();
    if (pending.values().stream().anyMatch(next -> next.due() <= now)) {
      pending.values().stream().filter(next -> next.earliest() <= now).forEach(ready::add);
    }
    ready.forEach(next -> pending.remove(next.record()));
    send(ready);
    pending.values().forEach(next -> wakeBy(next.due()));
  }

  private long repeatableAt(Record record) {
    return sentAt.getOrDefault(record, Scheduler.NEVER) + REPEAT_MILLIS;
  }

  private void put(Pending next) {
    pending.put(next.record(), next);
    wakeBy(next.due());
  }

  private void wakeBy(long due) {
    if (due < timerDue) {
      timer.cancel();
      timerDue = due;
      timer = clock.after(Math.max(0, due - clock.now()), this::sendDue);
    }
  }

  private void send(List<Pending> ready) {
    PacketBuilder packet = PacketBuilder.response(port.maxMessageBytes());
    for (Pending next : ready) {
      if (!add(packet, next) && !packet.isEmpty()) {
        port.sendResponse(family, packet.toBytes());
        packet = PacketBuilder.response(port.maxMessageBytes());
        add(packet, next);
      }
      sentAt.put(next.record(), clock.now());
    }
    if (!packet.isEmpty()) {
      port.sendResponse(family, packet.toBytes());
    }
  }

  private static boolean add(PacketBuilder packet, Pending next) {
    return packet.add(Section.ANSWER, next.record(), next.ttl(), false);
  }
}
