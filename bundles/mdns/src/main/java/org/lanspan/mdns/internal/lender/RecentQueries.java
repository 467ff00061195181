package org.lanspan.mdns.internal.lender;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Set;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.mdns.internal.responder.AnswerSet;
import org.lanspan.mdns.internal.responder.AnswerTable;
import org.lanspan.mdns.internal.responder.ResponseQueue;
import org.lanspan.mdns.internal.responder.UnicastAnswers;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.RecentKeys;

/** Answers the mDNS queries of the last moments once another link has supplied the records. */
public final class RecentQueries {
  static final long MILLIS = 3000;
  public static final int MAX_QUESTIONS = 1024;
  public static final int MAX_LEGACY_QUERIES = 16;

  /** The queue stands for the family that it was asked in. */
  private record Multicast(Question question, ResponseQueue queue) {}

  private record Legacy(InetSocketAddress asker, MdnsPacket query, long at) {}

  private final RecentKeys<Multicast> multicast;
  private final Deque<Legacy> legacy = new ArrayDeque<>();
  private final Scheduler clock;
  private final AnswerTable table;
  private final UnicastAnswers unicast;

  public RecentQueries(Scheduler clock, AnswerTable table, UnicastAnswers unicast) {
    this.clock = clock;
    this.table = table;
    this.unicast = unicast;
    this.multicast = new RecentKeys<>(clock, MILLIS + 1, MAX_QUESTIONS); // MILLIS ago still counts.
  }

  void heard(InetSocketAddress source, MdnsPacket query, ResponseQueue queue) {
    if (source.getPort() != MulticastLink.PORT) {
      legacy.add(new Legacy(source, query, clock.now()));
    } else {
      for (MdnsPacket.Asked asked : query.questions()) {
        multicast.add(new Multicast(new Question(asked.name(), asked.type()), queue));
      }
    }
    forgetOldLegacy();
  }

  /** Sends those of the new answers that were asked for. */
  void answer(Set<AnswerSet> appeared) {
    forgetOldLegacy();
    for (Multicast asked : multicast.all()) {
      table.answers(asked.question().name(), asked.question().type()).stream()
          .filter(appeared::contains)
          .forEach(it -> asked.queue().answer(it, clock.now() - MILLIS));
    }
    for (Legacy each : legacy) {
      Set<AnswerSet> answers = new LinkedHashSet<>();
      each.query().questions().forEach(it -> answers.addAll(table.answers(it.name(), it.type())));
      answers.retainAll(appeared);
      if (!answers.isEmpty()) {
        unicast.sendLegacy(each.asker(), each.query(), answers);
      }
    }
  }

  private void forgetOldLegacy() {
    long since = clock.now() - MILLIS;
    while (!legacy.isEmpty()
        && (legacy.getFirst().at() < since || legacy.size() > MAX_LEGACY_QUERIES)) {
      legacy.removeFirst();
    }
  }
}
