package org.lanspan.llq.internal;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.wire.Arrears;
import org.lanspan.wire.RecordDelta;
import org.xbill.DNS.Record;

/**
 * Sends one Long-Lived Query's Add and Remove events, and repeats each until it is acknowledged
 * (RFC 8764 §6). Only one event is under way at a time, so a lost one cannot be overtaken, and
 * changes made meanwhile merge.
 */
final class LlqEventSender implements Arrears.Subscriber {
  private static final long REMOVED = 0xFFFF_FFFFL;
  private static final long FIRST_WAIT_MILLIS = 2_000;
  private static final int TRANSMISSIONS = 3;

  /** The unsent end of a list. It is not copied, since a thousand queries may be sending it. */
  private static final class UnsentRecords {
    static final UnsentRecords NONE = new UnsentRecords(List.of(), false);

    final List<Record> records;
    final boolean removal;
    int next;

    UnsentRecords(List<Record> records, boolean removal) {
      this.records = records;
      this.removal = removal;
    }

    boolean hasNext() {
      return next < records.size();
    }

    Record record() {
      return records.get(next);
    }

    long ttl() {
      return removal ? REMOVED : record().getTTL();
    }
  }

  private final LlqServer server;
  private final LongLivedQuery llq;
  private UnsentRecords removed = UnsentRecords.NONE;
  private UnsentRecords added = UnsentRecords.NONE;
  private UnsentRecords beyondAck = UnsentRecords.NONE;

  /** What the client holds once all that is waiting has reached it. */
  private List<Record> told;

  private @Nullable Cancellable retry;
  private int messageId;

  LlqEventSender(LlqServer server, LongLivedQuery llq) {
    this.server = server;
    this.llq = llq;
    told = llq.records();
  }

  /**
   * Fills an ACK, and says whether all fitted; the rest follows as events (§5.2.4). A repeated ACK
   * gives what events lead up to, so the result is right whichever of them the client has seen.
   */
  boolean fill(LlqResponseWriter ack) {
    UnsentRecords all = new UnsentRecords(told, false);
    while (all.hasNext() && ack.answer(all.record(), all.ttl())) {
      all.next++;
    }
    beyondAck = all;
    return !all.hasNext();
  }

  void acknowledged(int id) {
    if (retry != null && id == messageId) {
      retry.cancel();
      retry = null;
      sendNext();
    }
  }

  void sendNext() {
    while (retry == null && (nextUnsent() != null || noteChanges())) {
      messageId = server.idIssuer().messageId();
      LlqResponseWriter event =
          new LlqResponseWriter(messageId, false, List.of(llq.question), llq.packetBytes);
      if (fillEvent(event)) {
        transmit(event.finish(List.of(LlqOption.of(LlqOption.EVENT, llq.id, 0))), 1);
        server.events++;
      } else {
        server.oversize++;
      }
    }
    if (isOutdated() || removed.hasNext()) {
      server.arrears.add(this);
    } else {
      server.arrears.remove(this);
    }
  }

  void stop() {
    if (retry != null) {
      retry.cancel();
      retry = null;
    }
    server.arrears.remove(this);
  }

  @Override
  public List<List<Record>> outdated() {
    return isOutdated() ? List.of(told, removed.records) : List.of(removed.records);
  }

  @Override
  public void drop() {
    server.stalled++;
    llq.end();
  }

  @SuppressWarnings("ReferenceEquality") // A zone gives a new list only for a new answer.
  private boolean isOutdated() {
    return told != llq.records();
  }

  /** A new TTL is no event, since clients ignore TTLs (§5.3). */
  private boolean noteChanges() {
    RecordDelta delta = server.deltas.between(told, llq.records());
    told = llq.records();
    removed = new UnsentRecords(delta.removed(), true);
    added = new UnsentRecords(delta.added(), false);
    beyondAck = UnsentRecords.NONE;
    return nextUnsent() != null;
  }

  private @Nullable UnsentRecords nextUnsent() {
    for (UnsentRecords unsent : List.of(removed, added, beyondAck)) {
      if (unsent.hasNext()) {
        return unsent;
      }
    }
    return null;
  }

  private boolean fillEvent(LlqResponseWriter event) {
    UnsentRecords first = Objects.requireNonNull(nextUnsent());
    boolean fits = event.answerAlone(first.record(), first.ttl());
    first.next++;
    for (UnsentRecords unsent = nextUnsent();
        fits && unsent != null && event.answer(unsent.record(), unsent.ttl());
        unsent = nextUnsent()) {
      unsent.next++;
    }
    return fits;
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
