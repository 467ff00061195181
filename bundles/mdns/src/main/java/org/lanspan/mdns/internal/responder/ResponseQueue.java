package org.lanspan.mdns.internal.responder;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Family;
import org.lanspan.mdns.internal.link.DeadlineQueue;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.wire.Pace;

/**
 * Queues, paces and multicasts the mDNS responses of one address family. Defences, answers and
 * announcements each have their own pace, so that a thousand announcements delay no answer and a
 * flood of queries no defence.
 */
public final class ResponseQueue {
  public static final int ANNOUNCEMENTS_PER_SECOND = 10;
  public static final int ANNOUNCEMENT_BURST = 4;
  public static final int ANSWERS_PER_SECOND = 40;
  public static final int ANSWER_BURST = 40;
  public static final int MAX_WAITING_GOODBYES = 16_384;
  public static final int MAX_CLOSING_PACKETS = 64;

  /** The least time between two multicasts of a record (RFC 6762 §6). */
  private static final long REPEAT_MILLIS = 1000;

  private static final long DEFENCE_REPEAT_MILLIS = 250;

  /** The answers of one kind that wait, with their own rate limit. */
  private final class Backlog extends DeadlineQueue.Item {
    /** How often each is still to be sent. */
    final Map<AnswerSet, Integer> waiting = new LinkedHashMap<>();

    final Pace pace;
    final long repeatMillis;

    /** Whether its next packet waits for the pace. */
    boolean paced;

    Backlog(Pace pace, long repeatMillis) {
      this.pace = pace;
      this.repeatMillis = repeatMillis;
    }

    void countSent(AnswerSet answer) {
      Integer times = waiting.remove(answer);
      if (times != null && times > 1) {
        waiting.put(answer, times - 1);
      }
    }

    long readyAt(AnswerSet answer) {
      return answer.sentAt(family) + repeatMillis;
    }
  }

  private final Backlog defences =
      new Backlog(new Pace(ANSWERS_PER_SECOND, ANSWER_BURST), DEFENCE_REPEAT_MILLIS);
  private final Backlog answers =
      new Backlog(new Pace(ANSWERS_PER_SECOND, ANSWER_BURST), REPEAT_MILLIS);
  private final Backlog announcements =
      new Backlog(new Pace(ANNOUNCEMENTS_PER_SECOND, ANNOUNCEMENT_BURST), REPEAT_MILLIS);
  private final List<Backlog> backlogs = List.of(defences, answers, announcements);
  private final Family family;
  private final Scheduler clock;
  private final LinkAttachment link;
  private final AnswerTable table;
  private final DeadlineQueue<Backlog> deadlines;
  private long pacedPackets;
  private long droppedGoodbyes;

  public ResponseQueue(Family family, Scheduler clock, LinkAttachment link, AnswerTable table) {
    this.family = family;
    this.clock = clock;
    this.link = link;
    this.table = table;
    this.deadlines = new DeadlineQueue<>(clock, this::drain, () -> {});
  }

  void defend(AnswerSet answer) {
    add(defences, answer, 1);
  }

  /**
   * Sends it unless it has gone out since the question. One that went out just before waits for its
   * second to pass: JmDNS asks three times within a second, and then never again.
   */
  public void answer(AnswerSet answer, long askedAt) {
    if (answer.isLive() && answer.sentAt(family) < askedAt) {
      add(answers, answer, 1);
    }
  }

  /** Sends it unasked, at least a second apart. */
  public void announce(AnswerSet answer, int times) {
    add(announcements, answer, times);
  }

  public void announceUnlessSent(AnswerSet answer, long since) {
    if (answer.sentAt(family) < since) {
      announce(answer, 1);
    }
  }

  /** The answer has left the table: drops what is planned, and says goodbye if it is leaving. */
  public void retract(AnswerSet answer) {
    backlogs.forEach(backlog -> backlog.waiting.remove(answer));
    if (answer.leaving && announcements.waiting.size() >= MAX_WAITING_GOODBYES) {
      droppedGoodbyes++;
    } else if (answer.leaving) {
      add(announcements, answer, 1);
    }
  }

  /** It has just been multicast, perhaps by another host (§7.4). */
  public void sent(AnswerSet answer) {
    answer.sent(family, clock.now());
    answers.waiting.remove(answer);
    if (answer.lent) {
      // A copy's answers count as its announcements.
      announcements.countSent(answer);
    }
  }

  /** Goes on after the link's service has been replaced. */
  public void resume() {
    backlogs.forEach(this::wake);
  }

  /** Says the goodbyes without pause, PTRs first, since they are what ends a service. */
  public void close() {
    List<AnswerSet> goodbyes = new ArrayList<>(announcements.waiting.keySet());
    goodbyes.removeIf(answer -> !answer.leaving);
    goodbyes.sort(Comparator.comparing(answer -> answer.kind));
    int next = 0;
    for (int i = 0; i < MAX_CLOSING_PACKETS && next < goodbyes.size(); i++) {
      ResponsePacker response = new ResponsePacker(table, link.maxMessageBytes(), clock.now());
      while (next < goodbyes.size() && response.addAnswer(goodbyes.get(next))) {
        next++;
      }
      response.messages().forEach(message -> link.sendResponse(family, message));
    }
    deadlines.close();
  }

  public void clear() {
    backlogs.forEach(backlog -> backlog.waiting.clear());
    deadlines.clear();
  }

  public long pacedPackets() {
    return pacedPackets;
  }

  public long droppedGoodbyes() {
    return droppedGoodbyes;
  }

  private void add(Backlog backlog, AnswerSet answer, int times) {
    if (link.families().contains(family)) {
      backlog.waiting.merge(answer, times, Math::max);
      plan(backlog, backlog.readyAt(answer));
    }
  }

  private void drain(Backlog backlog) {
    if (!link.canSend()) {
      return;
    }
    ResponsePacker response = fill(backlog);
    // What sent() counts is not counted here too.
    response.packed().stream()
        .filter(answer -> !answer.lent || backlog != announcements)
        .forEach(backlog::countSent);
    long now = clock.now();
    // A client that keeps no cache needs all of a shared service in one packet.
    response.addAdditionals(answer -> answer.lent || answers.readyAt(answer) <= now);
    for (byte[] message : response.messages()) {
      backlog.pace.spend(now);
      link.sendResponse(family, message);
    }
    response.packed().forEach(this::sent);

    if (backlog.paced && !response.packed().isEmpty()) {
      pacedPackets++;
    }
    backlog.paced = false;
    wake(backlog);
  }

  private ResponsePacker fill(Backlog backlog) {
    long now = clock.now();
    ResponsePacker response = new ResponsePacker(table, link.maxMessageBytes(), now);
    for (Iterator<AnswerSet> waiting = backlog.waiting.keySet().iterator(); waiting.hasNext(); ) {
      AnswerSet answer = waiting.next();
      if (answer.leaving && table.supersedes(answer)) {
        waiting.remove(); // It has been published again.
      } else if (backlog.readyAt(answer) <= now && !response.addAnswer(answer)) {
        break;
      }
    }
    return response;
  }

  private void wake(Backlog backlog) {
    backlog.waiting.keySet().stream()
        .mapToLong(backlog::readyAt)
        .min()
        .ifPresent(ready -> plan(backlog, ready));
  }

  private void plan(Backlog backlog, long readyAt) {
    backlog.paced |= backlog.pace.nextAt() > Math.max(readyAt, clock.now());
    deadlines.planBy(backlog, Math.max(readyAt, backlog.pace.nextAt()));
  }
}
