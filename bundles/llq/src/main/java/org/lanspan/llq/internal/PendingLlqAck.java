package org.lanspan.llq.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.server.Peer;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Authority;
import org.lanspan.wire.RecordSets;
import org.xbill.DNS.Record;

/**
 * Holds back the "ACK + Answers" to an LLQ Challenge Response until there is an answer, or for six
 * seconds (RFC 8766 §5.6).
 */
final class PendingLlqAck {
  private static final long MAX_WAIT_MILLIS = 6_000;

  private final LlqServer server;
  private final Peer peer;
  private final List<LlqOption> options;
  private final Map<Integer, LongLivedQuery> byQuestion;
  private final Cancellable timer;
  private LlqRequest request;
  private boolean sent;

  /**
   * @param options for each question; those of the accepted ones are made when the ACK is sent
   */
  PendingLlqAck(
      LlqServer server,
      Peer peer,
      LlqRequest request,
      List<LlqOption> options,
      Map<Integer, LongLivedQuery> byQuestion) {
    this.server = server;
    this.peer = peer;
    this.request = request;
    this.options = options;
    this.byQuestion = byQuestion;
    timer = server.clock.after(MAX_WAIT_MILLIS, this::send);
  }

  /** Takes the request as a retransmission of its own, if it is one. */
  boolean takeRetransmission(LlqRequest repeated) {
    boolean same =
        repeated.questions().equals(request.questions())
            && repeated.options().equals(request.options());
    if (same) {
      request = repeated;
    }
    return same;
  }

  void check() {
    List<LongLivedQuery> live = live();
    if (live.isEmpty()
        || live.stream().anyMatch(q -> q.isEstablished() || !q.records().isEmpty())) {
      send();
    }
  }

  void send() {
    if (sent) {
      return;
    }
    sent = true;
    timer.cancel();
    byQuestion.forEach((question, llq) -> options.set(question, optionOf(llq)));
    LlqResponseWriter ack = LlqResponseWriter.answering(request);
    boolean complete = true;
    for (LongLivedQuery llq : live()) {
      complete &= llq.establish(ack);
    }
    if (complete) {
      RecordSets.of(additionals()).forEach(ack::additional);
    }
    peer.send(ack.finish(options));
    live().forEach(LongLivedQuery::sendEvents);
  }

  private List<LongLivedQuery> live() {
    return byQuestion.values().stream().distinct().filter(llq -> !llq.isOver()).toList();
  }

  private static LlqOption optionOf(LongLivedQuery llq) {
    return llq.isOver()
        ? LlqOption.failure(LlqOption.SETUP, LlqOption.UNKNOWN_ERR)
        : LlqOption.of(LlqOption.SETUP, llq.id, llq.remainingSeconds());
  }

  /** What an ordinary query would bring along, if its answer is at hand. */
  private Set<Record> additionals() {
    Set<Record> records = new LinkedHashSet<>();
    Authority authority = server.authority;
    for (LongLivedQuery llq : live()) {
      if (authority != null && !llq.records().isEmpty()) {
        authority.answer(llq.query(), answer -> collect(answer, records)).cancel();
      }
    }
    return records;
  }

  private static void collect(Answer answer, Set<Record> additionals) {
    if (answer instanceof Answer.Found found) {
      additionals.addAll(found.additionals());
    }
  }
}
