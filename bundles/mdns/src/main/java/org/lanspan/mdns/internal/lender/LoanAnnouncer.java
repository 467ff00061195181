package org.lanspan.mdns.internal.lender;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.mdns.internal.responder.AnswerSet;
import org.lanspan.mdns.internal.responder.AnswerTable;
import org.lanspan.mdns.internal.responder.ResponseQueue;
import org.lanspan.wire.DeadlineTimer;
import org.xbill.DNS.Record;

/** Announces the records of names shared from other links, in as few mDNS packets as will do. */
public final class LoanAnnouncer {
  /** The first change is sent at once. What devices answer after it is gathered (RFC 6762 §6). */
  static final long GATHER_MILLIS = 120;

  /** Within the second that a goodbye leaves (§10.1), yet after our own if the device has left. */
  static final long RESCUE_MILLIS = 500;

  final RecentQueries recent;
  private final Scheduler clock;
  private final AnswerTable catalog;
  private final List<ResponseQueue> outboxes;
  private final Set<AnswerSet> appeared = new HashSet<>();
  private final Set<NameLoan> announcing = new LinkedHashSet<>();
  private final Set<AnswerSet> endangered = new LinkedHashSet<>();
  private final DeadlineTimer gatherTimer;
  private final DeadlineTimer rescueTimer;
  private long lastSentAt = Scheduler.NEVER;

  public LoanAnnouncer(
      Scheduler clock, AnswerTable catalog, List<ResponseQueue> outboxes, RecentQueries recent) {
    this.clock = clock;
    this.catalog = catalog;
    this.outboxes = outboxes;
    this.recent = recent;
    this.gatherTimer = new DeadlineTimer(clock, this::sendGathered);
    this.rescueTimer = new DeadlineTimer(clock, this::rescueAll);
  }

  AnswerSet hold(AnswerSet candidate) {
    AnswerSet offer = catalog.hold(candidate);
    if (offer.holders == 1) {
      offer.lent = true;
      gatherTimer.ringBy(lastSentAt + GATHER_MILLIS);
      appeared.add(offer);
    } else if (offer.lent) {
      offer.content = candidate.content;
    }
    return offer;
  }

  void release(AnswerSet offer) {
    catalog.release(offer);
    if (!offer.isLive()) {
      outboxes.forEach(outbox -> outbox.retract(offer));
    }
  }

  void announce(AnswerSet offer, int times) {
    outboxes.forEach(outbox -> outbox.announce(offer, times));
  }

  void announceUnlessSent(AnswerSet offer, long since) {
    outboxes.forEach(outbox -> outbox.announceUnlessSent(offer, since));
  }

  void sayGoodbye(Record record) {
    AnswerSet goodbye = new AnswerSet(AnswerSet.Kind.SHARED, List.of(record));
    goodbye.lent = true;
    goodbye.leaving = true;
    outboxes.forEach(outbox -> outbox.retract(goodbye));
  }

  void announceSoon(NameLoan loan) {
    gatherTimer.ringBy(lastSentAt + GATHER_MILLIS);
    announcing.add(loan);
  }

  /** Another gateway has said goodbye to what we still lend (§6.6). */
  public void rescue(AnswerSet offer) {
    rescueTimer.ringBy(clock.now() + RESCUE_MILLIS);
    endangered.add(offer);
  }

  void close() {
    gatherTimer.cancel();
    rescueTimer.cancel();
  }

  private void sendGathered() {
    lastSentAt = clock.now();
    // Announcements go first, so that they serve as the answers too.
    announcing.forEach(NameLoan::announceDue);
    announcing.clear();
    recent.answer(appeared);
    appeared.clear();
  }

  private void rescueAll() {
    endangered.stream().filter(AnswerSet::isLive).forEach(offer -> announce(offer, 1));
    endangered.clear();
  }
}
