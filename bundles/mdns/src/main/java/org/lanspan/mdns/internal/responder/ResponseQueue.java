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
 * Queues the mDNS responses that wait to be multicast in one address family. Defences, answers and
 * announcements each have their own pace, so that a thousand announcements delay no answer and a
 * flood of queries no defence.
 */
public final class ResponseQueue {
  public static final int ANNOUNCEMENTS_PER_SECOND = 10;
  public static final int ANNOUNCEMENT_BURST = 4;
  public static final int ANSWERS_PER_SECOND = 40;
  public static final int ANSWER_BURST = 40;
  public static final int MAX_WAITING_GOODBYES = 16_384;
  public static final int MAX_PARTING_PACKETS = 64;

  /** The least time between two multicasts of a record (RFC 6762 §6). */
  private static final long REPEAT_MILLIS = 1000;

  private static final long DEFENCE_REPEAT_MILLIS = 250;

  private final class Lane extends DeadlineQueue.Item {
    /** How often each is still to be sent. */
    final Map<AnswerSet, Integer> waiting = new LinkedHashMap<>();

    final Pace pace;
    final long repeatMillis;

    /** Whether its next packet waits for the pace. */
    boolean paced;

    Lane(Pace pace, long repeatMillis) {
      this.pace = pace;
      this.repeatMillis = repeatMillis;
    }

    void countSent(AnswerSet offer) {
      Integer times = waiting.remove(offer);
      if (times != null && times > 1) {
        waiting.put(offer, times - 1);
      }
    }

    long readyAt(AnswerSet offer) {
      return offer.sentAt(family) + repeatMillis;
    }
  }

  private final Lane defences =
      new Lane(new Pace(ANSWERS_PER_SECOND, ANSWER_BURST), DEFENCE_REPEAT_MILLIS);
  private final Lane answers = new Lane(new Pace(ANSWERS_PER_SECOND, ANSWER_BURST), REPEAT_MILLIS);
  private final Lane announcements =
      new Lane(new Pace(ANNOUNCEMENTS_PER_SECOND, ANNOUNCEMENT_BURST), REPEAT_MILLIS);
  private final List<Lane> lanes = List.of(defences, answers, announcements);
  private final Family family;
  private final Scheduler clock;
  private final LinkAttachment port;
  private final AnswerTable catalog;
  private final DeadlineQueue<Lane> agenda;
  private long pacedPackets;
  private long droppedGoodbyes;

  public ResponseQueue(Family family, Scheduler clock, LinkAttachment port, AnswerTable catalog) {
    this.family = family;
    this.clock = clock;
    this.port = port;
    this.catalog = catalog;
    this.agenda = new DeadlineQueue<>(clock, this::drain, () -> {});
  }

  void defend(AnswerSet offer) {
    add(defences, offer, 1);
  }

  /**
   * Sends it unless it has gone out since the question. One that went out just before waits for its
   * second to pass: JmDNS asks three times within a second, and then never again.
   */
  public void answer(AnswerSet offer, long askedAt) {
    if (offer.isLive() && offer.sentAt(family) < askedAt) {
      add(answers, offer, 1);
    }
  }

  /** Sends it unasked, at least a second apart. */
  public void announce(AnswerSet offer, int times) {
    add(announcements, offer, times);
  }

  public void announceUnlessSent(AnswerSet offer, long since) {
    if (offer.sentAt(family) < since) {
      announce(offer, 1);
    }
  }

  /** The offer has left the catalog: drops what is planned, and says goodbye if it is leaving. */
  public void retract(AnswerSet offer) {
    lanes.forEach(lane -> lane.waiting.remove(offer));
    if (offer.leaving && announcements.waiting.size() >= MAX_WAITING_GOODBYES) {
      droppedGoodbyes++;
    } else if (offer.leaving) {
      add(announcements, offer, 1);
    }
  }

  /** It has just been multicast, perhaps by another host (§7.4). */
  public void sent(AnswerSet offer) {
    offer.sent(family, clock.now());
    answers.waiting.remove(offer);
    if (offer.lent) {
      // A copy's answers count as its announcements.
      announcements.countSent(offer);
    }
  }

  /** Goes on after the link's service has been replaced. */
  public void resume() {
    lanes.forEach(this::wake);
  }

  /** Says the goodbyes without pause, PTRs first, since they are what ends a service. */
  public void close() {
    List<AnswerSet> parting = new ArrayList<>(announcements.waiting.keySet());
    parting.removeIf(offer -> !offer.leaving);
    parting.sort(Comparator.comparing(offer -> offer.kind));
    int next = 0;
    for (int i = 0; i < MAX_PARTING_PACKETS && next < parting.size(); i++) {
      ResponsePacker response = new ResponsePacker(catalog, port.maxMessageBytes(), clock.now());
      while (next < parting.size() && response.answer(parting.get(next))) {
        next++;
      }
      response.messages().forEach(message -> port.sendResponse(family, message));
    }
    agenda.close();
  }

  public void clear() {
    lanes.forEach(lane -> lane.waiting.clear());
    agenda.clear();
  }

  public long pacedPackets() {
    return pacedPackets;
  }

  public long droppedGoodbyes() {
    return droppedGoodbyes;
  }

  private void add(Lane lane, AnswerSet offer, int times) {
    if (port.families().contains(family)) {
      lane.waiting.merge(offer, times, Math::max);
      plan(lane, lane.readyAt(offer));
    }
  }

  private void drain(Lane lane) {
    if (!port.canSend()) {
      return;
    }
    ResponsePacker response = fill(lane);
    // What sent() counts is not counted here too.
    response.offers().stream()
        .filter(offer -> !offer.lent || lane != announcements)
        .forEach(lane::countSent);
    long now = clock.now();
    // A client that keeps no cache needs all of a shared service in one packet.
    response.addAdditionals(offer -> offer.lent || answers.readyAt(offer) <= now);
    for (byte[] message : response.messages()) {
      lane.pace.spend(now);
      port.sendResponse(family, message);
    }
    response.offers().forEach(this::sent);

    if (lane.paced && !response.offers().isEmpty()) {
      pacedPackets++;
    }
    lane.paced = false;
    wake(lane);
  }

  private ResponsePacker fill(Lane lane) {
    long now = clock.now();
    ResponsePacker response = new ResponsePacker(catalog, port.maxMessageBytes(), now);
    for (Iterator<AnswerSet> waiting = lane.waiting.keySet().iterator(); waiting.hasNext(); ) {
      AnswerSet offer = waiting.next();
      if (offer.leaving && catalog.supersedes(offer)) {
        waiting.remove(); // It has been published again.
      } else if (lane.readyAt(offer) <= now && !response.answer(offer)) {
        break;
      }
    }
    return response;
  }

  private void wake(Lane lane) {
    lane.waiting.keySet().stream()
        .mapToLong(lane::readyAt)
        .min()
        .ifPresent(ready -> plan(lane, ready));
  }

  private void plan(Lane lane, long readyAt) {
    lane.paced |= lane.pace.nextAt() > Math.max(readyAt, clock.now());
    agenda.planBy(lane, Math.max(readyAt, lane.pace.nextAt()));
  }
}
