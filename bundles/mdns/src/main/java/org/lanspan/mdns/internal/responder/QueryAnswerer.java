package org.lanspan.mdns.internal.responder;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Family;
import org.lanspan.mdns.internal.link.DeadlineQueue;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Asked;
import org.lanspan.wire.MdnsPacket.Resource;
import org.xbill.DNS.Record;

/**
 * Decides which records answer an mDNS query, whether by multicast or unicast, and when (RFC 6762
 * §5.4, §6, §7).
 */
public final class QueryAnswerer {
  public static final int MAX_WAITING_ASKERS = 32;

  private static final long SHARED_DELAY_MILLIS = 20;
  private static final long TRUNCATED_DELAY_MILLIS = 400;
  private static final long SPREAD_MILLIS = 100;

  /**
   * A lent answer stands for many devices, the first of which would answer in little over 20 ms.
   * The spread still lets one gateway's answer suppress another's.
   */
  private static final long LENT_DELAY_MILLIS = 5;

  private static final long LENT_SPREAD_MILLIS = 15;

  /** Answers that wait: for one asker, or for everybody. */
  private static final class Reply extends DeadlineQueue.Item {
    final @Nullable InetSocketAddress asker;
    final Set<AnswerSet> multicast = new LinkedHashSet<>();
    final Set<AnswerSet> unicast = new LinkedHashSet<>();

    long askedAt;

    Reply(@Nullable InetSocketAddress asker) {
      this.asker = asker;
    }

    void addAll(Reply other) {
      multicast.addAll(other.multicast);
      unicast.addAll(other.unicast);
    }

    void remove(AnswerSet offer) {
      multicast.remove(offer);
      unicast.remove(offer);
    }

    boolean isEmpty() {
      return multicast.isEmpty() && unicast.isEmpty();
    }
  }

  /** Gathers the answers to queries that come close together (§6.4). */
  private final Reply common = new Reply(null);

  private final Map<InetSocketAddress, Reply> byAsker = new HashMap<>();
  private final Family family;
  private final Scheduler clock;
  private final RandomGenerator random;
  private final AnswerTable catalog;
  private final ResponseQueue outbox;
  private final UnicastAnswers unicast;
  private final DeadlineQueue<Reply> agenda;
  private long crowdedOut;

  public QueryAnswerer(
      Family family,
      Scheduler clock,
      RandomGenerator random,
      AnswerTable catalog,
      ResponseQueue outbox,
      UnicastAnswers unicast) {
    this.family = family;
    this.clock = clock;
    this.random = random;
    this.catalog = catalog;
    this.outbox = outbox;
    this.unicast = unicast;
    this.agenda = new DeadlineQueue<>(clock, this::due, () -> {});
  }

  /** Takes a query's ordinary questions, and its known answers. */
  public void heard(InetSocketAddress source, MdnsPacket query, List<Asked> questions) {
    Reply reply = new Reply(source);
    reply.askedAt = clock.now();
    boolean oursAlone = !query.isTruncated();
    for (Asked asked : questions) {
      List<AnswerSet> answers = catalog.answers(asked.name(), asked.type());
      oursAlone &= !answers.isEmpty();
      for (AnswerSet offer : answers) {
        oursAlone &= offer.kind != AnswerSet.Kind.SHARED;
        boolean direct = asked.unicastResponse() && isFreshInCaches(offer);
        (direct ? reply.unicast : reply.multicast).add(offer);
      }
    }
    Reply earlier = byAsker.get(source);
    for (AnswerSet known : knownAnswers(query)) {
      reply.remove(known);
      if (earlier != null) {
        earlier.remove(known);
      }
    }
    if (earlier != null && query.isTruncated()) {
      earlier.addAll(reply);
      agenda.plan(earlier, randomlyAfter(TRUNCATED_DELAY_MILLIS));
    } else if (reply.isEmpty()) {
      return;
    } else if (source.getPort() != MulticastLink.PORT) {
      reply.multicast.addAll(reply.unicast);
      unicast.sendLegacy(source, query, reply.multicast);
    } else if (oursAlone) {
      send(reply);
    } else {
      delay(source, reply, query.isTruncated());
    }
  }

  /** Answers a probe at once. Multicast too, as the prober may share its port (§8.1, §15.1). */
  public void defend(InetSocketAddress source, Asked probe) {
    List<AnswerSet> answers = catalog.answers(probe.name(), probe.type());
    answers.removeIf(offer -> offer.kind != AnswerSet.Kind.UNIQUE);
    answers.forEach(outbox::defend);
    if (probe.unicastResponse()) {
      unicast.send(source, answers);
    }
  }

  public void clear() {
    common.multicast.clear();
    byAsker.clear();
    agenda.clear();
  }

  public long crowdedOut() {
    return crowdedOut;
  }

  private void delay(InetSocketAddress source, Reply reply, boolean truncated) {
    if (!truncated) {
      gather(reply.multicast);
      reply.multicast.clear();
    }
    Reply earlier = byAsker.get(source);
    if (earlier != null) {
      earlier.addAll(reply);
    } else if (!reply.isEmpty() && byAsker.size() >= MAX_WAITING_ASKERS) {
      crowdedOut++;
      gather(reply.multicast);
      gather(reply.unicast);
    } else if (!reply.isEmpty()) {
      byAsker.put(source, reply);
      agenda.plan(reply, truncated ? randomlyAfter(TRUNCATED_DELAY_MILLIS) : dueFor(reply.unicast));
    }
  }

  private void gather(Set<AnswerSet> offers) {
    if (common.multicast.isEmpty() && !offers.isEmpty()) {
      common.askedAt = clock.now();
      agenda.plan(common, dueFor(offers));
    }
    common.multicast.addAll(offers);
  }

  private void due(Reply reply) {
    byAsker.remove(reply.asker);
    send(reply);
    reply.multicast.clear();
  }

  private void send(Reply reply) {
    Consumer<AnswerSet> multicast = offer -> outbox.answer(offer, reply.askedAt);
    reply.multicast.forEach(multicast);
    if (reply.asker != null) {
      unicast.send(reply.asker, reply.unicast).forEach(multicast);
    }
  }

  /** The offers that the query lists in full, with at least half their TTL (§7.1). */
  private List<AnswerSet> knownAnswers(MdnsPacket query) {
    Map<AnswerSet, Set<Record>> listed = new HashMap<>();
    for (Resource known : query.answers()) {
      AnswerSet offer = catalog.find(known.record());
      if (offer != null && known.record().getTTL() * 2 >= offer.ttl()) {
        listed.computeIfAbsent(offer, key -> new HashSet<>()).add(known.record());
      }
    }
    listed.entrySet().removeIf(each -> each.getValue().size() < each.getKey().records().size());
    return List.copyOf(listed.keySet());
  }

  /** Whether it was multicast within a quarter of its TTL (§5.4). */
  private boolean isFreshInCaches(AnswerSet offer) {
    return clock.now() - offer.sentAt(family) < offer.ttl() * 1000 / 4;
  }

  private long dueFor(Set<AnswerSet> offers) {
    return offers.stream().anyMatch(offer -> offer.lent)
        ? clock.now() + LENT_DELAY_MILLIS + random.nextLong(LENT_SPREAD_MILLIS + 1)
        : randomlyAfter(SHARED_DELAY_MILLIS);
  }

  private long randomlyAfter(long millis) {
    return clock.now() + millis + random.nextLong(SPREAD_MILLIS + 1);
  }
}
