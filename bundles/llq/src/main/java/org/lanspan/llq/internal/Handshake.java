package org.lanspan.llq.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.server.Peer;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Authority;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * A Challenge Response whose "ACK + Answers" is still to be sent: as soon as there is an answer,
 * and after six seconds without (RFC 8766 §5.6).
 */
final class Handshake {
  private static final long PATIENCE_MILLIS = 6_000;

  private record RecordSet(Name name, int type) {}

  private final LlqServer server;
  private final Peer peer;
  private final List<LlqOption> options;
  private final Map<Integer, Llq> byQuestion;
  private final Cancellable timer;
  private Request request;
  private boolean sent;

  /**
   * @param options for each question; those of the accepted ones are made when the ACK is sent
   */
  Handshake(
      LlqServer server,
      Peer peer,
      Request request,
      List<LlqOption> options,
      Map<Integer, Llq> byQuestion) {
    this.server = server;
    this.peer = peer;
    this.request = request;
    this.options = options;
    this.byQuestion = byQuestion;
    timer = server.clock.after(PATIENCE_MILLIS, this::send);
  }

  /** Takes the request as a retransmission of its own, if it is one. */
  boolean absorbs(Request repeated) {
    boolean same =
        repeated.questions().equals(request.questions())
            && repeated.options().equals(request.options());
    if (same) {
      request = repeated;
    }
    return same;
  }

  void check() {
    List<Llq> live = live();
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
    Packet ack = Packet.answering(request);
    boolean complete = true;
    for (Llq llq : live()) {
      complete &= llq.establish(ack);
    }
    if (complete) {
      additionals().forEach(ack::additional);
    }
    peer.send(ack.finish(options));
    live().forEach(Llq::sendEvents);
  }

  private List<Llq> live() {
    return byQuestion.values().stream().distinct().filter(llq -> !llq.isOver()).toList();
  }

  private static LlqOption optionOf(Llq llq) {
    return llq.isOver()
        ? LlqOption.failure(LlqOption.SETUP, LlqOption.UNKNOWN_ERR)
        : LlqOption.of(LlqOption.SETUP, llq.id, llq.remainingSeconds());
  }

  /** What an ordinary query would bring along, if its answer is at hand. */
  private List<List<Record>> additionals() {
    Map<RecordSet, List<Record>> sets = new LinkedHashMap<>();
    Authority authority = server.authority;
    for (Llq llq : live()) {
      if (authority != null && !llq.records().isEmpty()) {
        authority.answer(llq.query(), answer -> collect(answer, sets)).cancel();
      }
    }
    return sets.values().stream().map(set -> set.stream().distinct().toList()).toList();
  }

  private static void collect(Answer answer, Map<RecordSet, List<Record>> sets) {
    if (answer instanceof Answer.Found found) {
      for (Record record : found.additionals()) {
        RecordSet set = new RecordSet(record.getName(), record.getType());
        sets.computeIfAbsent(set, key -> new ArrayList<>()).add(record);
      }
    }
  }
}
