package org.lanspan.mdns.internal.lender;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.mdns.internal.responder.AnswerSet;
import org.lanspan.mdns.internal.responder.AnswerTable;
import org.lanspan.mdns.internal.responder.ResponseQueue;
import org.xbill.DNS.Record;

/** Announces the records of names shared from other links, in as few mDNS packets as will do. */
public final class LoanAnnouncer {
  /** The first news goes at once. What devices answer after it is gathered (RFC 6762 §6). */
  static final long GATHER_MILLIS = 120;

  /** Within the second that a goodbye leaves (§10.1), yet after our own if the device has left. */
  static final long RESCUE_MILLIS = 500;

  final RecentQueries recent;
  private final Scheduler clock;
  private final AnswerTable catalog;
  private final List<ResponseQueue> outboxes;
  private final Set<AnswerSet> appeared = new HashSet<>();
  private final Set<NameLoan> withNews = new LinkedHashSet<>();
  private final Set<AnswerSet> endangered = new LinkedHashSet<>();

  private Cancellable newsTimer = Cancellable.DONE;
  private Cancellable rescueTimer = Cancellable.DONE;
  private long lastNewsAt = Scheduler.NEVER;

  public LoanAnnouncer(
      Scheduler clock, AnswerTable catalog, List<ResponseQueue> outboxes, RecentQueries recent) {
    this.clock = clock;
    this.catalog = catalog;
    this.outboxes = outboxes;
    this.recent = recent;
  }

  AnswerSet hold(AnswerSet candidate) {
    AnswerSet offer = catalog.hold(candidate);
    if (offer.holders == 1) {
      offer.lent = true;
      planNews();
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

  void hasNews(NameLoan loan) {
    planNews();
    withNews.add(loan);
  }

  /** Another gateway has said goodbye to what we still lend (§6.6). */
  public void rescue(AnswerSet offer) {
    if (endangered.isEmpty()) {
      rescueTimer = clock.after(RESCUE_MILLIS, this::rescueAll);
    }
    endangered.add(offer);
  }

  void close() {
    newsTimer.cancel();
    rescueTimer.cancel();
  }

  private void planNews() {
    if (appeared.isEmpty() && withNews.isEmpty()) {
      long delay = Math.max(0, lastNewsAt + GATHER_MILLIS - clock.now());
      newsTimer = clock.after(delay, this::tellNews);
    }
  }

  private void tellNews() {
    lastNewsAt = clock.now();
    // Announcements go first, so that they serve as the answers too.
    withNews.forEach(NameLoan::announceDue);
    withNews.clear();
    recent.answer(appeared);
    appeared.clear();
  }

  private void rescueAll() {
    for (AnswerSet offer : endangered) {
      if (offer.isLive()) {
        announce(offer, 1);
      }
    }
    endangered.clear();
  }
}
