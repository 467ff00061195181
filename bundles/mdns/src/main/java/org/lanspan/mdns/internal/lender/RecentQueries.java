package org.lanspan.mdns.internal.lender;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.mdns.internal.responder.AnswerSet;
import org.lanspan.mdns.internal.responder.AnswerTable;
import org.lanspan.mdns.internal.responder.ResponseQueue;
import org.lanspan.mdns.internal.responder.UnicastAnswers;
import org.lanspan.wire.MdnsPacket;

/**
 * Remembers the mDNS queries of the last moments, to answer them once another link has supplied the
 * records.
 */
public final class RecentQueries {
  static final long MILLIS = 3000;
  public static final int MAX_QUESTIONS = 1024;
  public static final int MAX_LEGACY_QUERIES = 16;

  /** The outbox stands for the family that it was asked in. */
  private record Asking(Question question, ResponseQueue outbox) {}

  private record Legacy(InetSocketAddress asker, MdnsPacket query, long at) {}

  private final Map<Asking, Long> askedAt = new LinkedHashMap<>();
  private final Deque<Legacy> legacy = new ArrayDeque<>();
  private final Scheduler clock;
  private final AnswerTable catalog;
  private final UnicastAnswers unicast;

  public RecentQueries(Scheduler clock, AnswerTable catalog, UnicastAnswers unicast) {
    this.clock = clock;
    this.catalog = catalog;
    this.unicast = unicast;
  }

  void heard(InetSocketAddress source, MdnsPacket query, ResponseQueue outbox) {
    if (source.getPort() != MulticastLink.PORT) {
      legacy.add(new Legacy(source, query, clock.now()));
    } else {
      for (MdnsPacket.Asked asked : query.questions()) {
        Asking asking = new Asking(new Question(asked.name(), asked.type()), outbox);
        askedAt.remove(asking);
        askedAt.put(asking, clock.now());
      }
    }
    forgetOld();
  }

  /** Sends those of the new offers that were asked for. */
  void answer(Set<AnswerSet> appeared) {
    forgetOld();
    for (Asking asking : askedAt.keySet()) {
      catalog.answers(asking.question().name(), asking.question().type()).stream()
          .filter(appeared::contains)
          .forEach(it -> asking.outbox().answer(it, clock.now() - MILLIS));
    }
    for (Legacy each : legacy) {
      Set<AnswerSet> answers = new LinkedHashSet<>();
      each.query().questions().forEach(it -> answers.addAll(catalog.answers(it.name(), it.type())));
      answers.retainAll(appeared);
      if (!answers.isEmpty()) {
        unicast.sendLegacy(each.asker(), each.query(), answers);
      }
    }
  }

  private void forgetOld() {
    long since = clock.now() - MILLIS;
    var times = askedAt.values().iterator();
    while (times.hasNext() && (times.next() < since || askedAt.size() > MAX_QUESTIONS)) {
      times.remove();
    }
    while (!legacy.isEmpty()
        && (legacy.getFirst().at() < since || legacy.size() > MAX_LEGACY_QUERIES)) {
      legacy.removeFirst();
    }
  }
}
