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

/** Sends the announcements and goodbyes of names shared from other links, in few mDNS packets. */
public final class LoanAnnouncer {
  /** The first change is sent at once. What devices answer after it is gathered (RFC 6762 §6). */
  static final long GATHER_MILLIS = 120;

  /** Within the second that a goodbye leaves (§10.1), yet after our own if the device has left. */
  static final long RESCUE_MILLIS = 500;

  final RecentQueries recent;
  private final Scheduler clock;
  private final AnswerTable table;
  private final List<ResponseQueue> queues;
  private final Set<AnswerSet> appeared = new HashSet<>();
  private final Set<NameLoan> announcing = new LinkedHashSet<>();
  private final Set<AnswerSet> toRescue = new LinkedHashSet<>();
  private final DeadlineTimer gatherTimer;
  private final DeadlineTimer rescueTimer;
  private long lastSentAt = Scheduler.NEVER;

  public LoanAnnouncer(
      Scheduler clock, AnswerTable table, List<ResponseQueue> queues, RecentQueries recent) {
    this.clock = clock;
    this.table = table;
    this.queues = queues;
    this.recent = recent;
    this.gatherTimer = new DeadlineTimer(clock, this::sendGathered);
    this.rescueTimer = new DeadlineTimer(clock, this::rescueAll);
  }

  AnswerSet hold(AnswerSet candidate) {
    AnswerSet answer = table.hold(candidate);
    if (answer.holders == 1) {
      answer.lent = true;
      gatherTimer.ringBy(lastSentAt + GATHER_MILLIS);
      appeared.add(answer);
    } else if (answer.lent) {
      answer.content = candidate.content;
    }
    return answer;
  }

  void release(AnswerSet answer) {
    table.release(answer);
    if (!answer.isLive()) {
      queues.forEach(queue -> queue.retract(answer));
    }
  }

  void announce(AnswerSet answer, int times) {
    queues.forEach(queue -> queue.announce(answer, times));
  }

  void announceUnlessSent(AnswerSet answer, long since) {
    queues.forEach(queue -> queue.announceUnlessSent(answer, since));
  }

  void sayGoodbye(Record record) {
    AnswerSet goodbye = new AnswerSet(AnswerSet.Kind.SHARED, List.of(record));
    goodbye.lent = true;
    goodbye.leaving = true;
    queues.forEach(queue -> queue.retract(goodbye));
  }

  void announceSoon(NameLoan loan) {
    gatherTimer.ringBy(lastSentAt + GATHER_MILLIS);
    announcing.add(loan);
  }

  /** Another gateway has said goodbye to what we still lend (§6.6). */
  public void rescue(AnswerSet answer) {
    rescueTimer.ringBy(clock.now() + RESCUE_MILLIS);
    toRescue.add(answer);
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
    toRescue.stream().filter(AnswerSet::isLive).forEach(answer -> announce(answer, 1));
    toRescue.clear();
  }
}
