package org.lanspan.llq.internal;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.wire.RecordDelta;
import org.xbill.DNS.Record;

/**
 * Brings one client up to date (RFC 8764 §6). Only one event is under way at a time, so a lost one
 * cannot be overtaken, and changes made meanwhile merge.
 */
final class Events {
  private static final long REMOVED = 0xFFFF_FFFFL;
  private static final long FIRST_WAIT_MILLIS = 2_000;
  private static final int TRANSMISSIONS = 3;

  private record Notice(Record record, boolean removal) {
    long ttl() {
      return removal ? REMOVED : record.getTTL();
    }
  }

  private final LlqServer server;
  private final Llq llq;
  private final Set<Notice> waiting = new LinkedHashSet<>();

  /** What the client holds once all that is waiting has reached it. */
  private List<Record> told;

  private @Nullable Cancellable retry;
  private int messageId;

  Events(LlqServer server, Llq llq) {
    this.server = server;
    this.llq = llq;
    told = llq.records();
  }

  /**
   * Fills an ACK, and says whether all fitted; the rest follows as events (§5.2.4). A repeated ACK
   * gives what events lead up to, so the result is right whichever of them the client has seen.
   */
  boolean fill(Packet ack) {
    boolean fits = true;
    for (Record record : told) {
      fits = fits && ack.answer(record, record.getTTL());
      if (!fits) {
        waiting.add(new Notice(record, false));
      }
    }
    return fits;
  }

  void acknowledged(int id) {
    if (retry != null && id == messageId) {
      stop();
      sendNext();
    }
  }

  void sendNext() {
    while (retry == null && (!waiting.isEmpty() || noteChanges())) {
      messageId = server.random().nextInt(1 << 16);
      Packet event = new Packet(messageId, false, List.of(llq.question), llq.packetBytes);
      if (fillEvent(event)) {
        transmit(event.finish(List.of(LlqOption.of(LlqOption.EVENT, llq.id, 0))), 1);
        server.events++;
      } else {
        server.oversize++;
      }
    }
  }

  void stop() {
    if (retry != null) {
      retry.cancel();
      retry = null;
    }
  }

  /** A new TTL is no event, since clients ignore TTLs (§5.3). */
  private boolean noteChanges() {
    RecordDelta delta = RecordDelta.between(told, llq.records());
    told = llq.records();
    delta.removed().forEach(record -> waiting.add(new Notice(record, true)));
    delta.added().forEach(record -> waiting.add(new Notice(record, false)));
    return !waiting.isEmpty();
  }

  private boolean fillEvent(Packet event) {
    Iterator<Notice> notices = waiting.iterator();
    Notice first = notices.next();
    notices.remove();
    if (!event.answerAlone(first.record(), first.ttl())) {
      return false;
    }
    while (notices.hasNext()) {
      Notice next = notices.next();
      if (!event.answer(next.record(), next.ttl())) {
        break;
      }
      notices.remove();
    }
    return true;
  }

  private void transmit(byte[] event, int transmission) {
    retry =
        server.clock.after(
            FIRST_WAIT_MILLIS << (transmission - 1),
            () -> {
              if (transmission < TRANSMISSIONS) {
                server.retransmissions++;
                transmit(event, transmission + 1);
              } else {
                server.unreachable++;
                llq.end();
              }
            });
    llq.peer.send(event);
  }
}
