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
 * Answers mDNS queries and probes: decides with which records, whether by multicast or unicast, and
 * when (RFC 6762 §5.4, §6, §7).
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

    void remove(AnswerSet answer) {
      multicast.remove(answer);
      unicast.remove(answer);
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
  private final AnswerTable table;
  private final ResponseQueue queue;
  private final UnicastAnswers unicast;
  private final DeadlineQueue<Reply> deadlines;
  private long crowdedOut;

  public QueryAnswerer(
      Family family,
      Scheduler clock,
      RandomGenerator random,
      AnswerTable table,
      ResponseQueue queue,
      UnicastAnswers unicast) {
    this.family = family;
    this.clock = clock;
    this.random = random;
    this.table = table;
    this.queue = queue;
    this.unicast = unicast;
    this.deadlines = new DeadlineQueue<>(clock, this::due, () -> {});
  }

  /** Takes a query's ordinary questions, and its known answers. */
  public void heard(InetSocketAddress source, MdnsPacket query, List<Asked> questions) {
    Reply reply = new Reply(source);
    reply.askedAt = clock.now();
    boolean oursAlone = !query.isTruncated();
    for (Asked asked : questions) {
      List<AnswerSet> answers = table.answers(asked.name(), asked.type());
      oursAlone &= !answers.isEmpty();
      for (AnswerSet answer : answers) {
        oursAlone &= answer.kind != AnswerSet.Kind.SHARED;
        boolean direct = asked.unicastResponse() && isFreshInCaches(answer);
        (direct ? reply.unicast : reply.multicast).add(answer);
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
      deadlines.plan(earlier, randomlyAfter(TRUNCATED_DELAY_MILLIS));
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
    List<AnswerSet> answers = table.answers(probe.name(), probe.type());
    answers.removeIf(answer -> answer.kind != AnswerSet.Kind.UNIQUE);
    answers.forEach(queue::defend);
    if (probe.unicastResponse()) {
      unicast.send(source, answers);
    }
  }

  public void clear() {
    common.multicast.clear();
    byAsker.clear();
    deadlines.clear();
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
      deadlines.plan(
          reply, truncated ? randomlyAfter(TRUNCATED_DELAY_MILLIS) : dueFor(reply.unicast));
    }
  }

  private void gather(Set<AnswerSet> answers) {
    if (common.multicast.isEmpty() && !answers.isEmpty()) {
      common.askedAt = clock.now();
      deadlines.plan(common, dueFor(answers));
    }
    common.multicast.addAll(answers);
  }

  private void due(Reply reply) {
    byAsker.remove(reply.asker);
    send(reply);
    reply.multicast.clear();
  }

  private void send(Reply reply) {
    Consumer<AnswerSet> multicast = answer -> queue.answer(answer, reply.askedAt);
    reply.multicast.forEach(multicast);
    if (reply.asker != null) {
      unicast.send(reply.asker, reply.unicast).forEach(multicast);
    }
  }

  /** The answers that the query lists in full, with at least half their TTL (§7.1). */
  private List<AnswerSet> knownAnswers(MdnsPacket query) {
    Map<AnswerSet, Set<Record>> listed = new HashMap<>();
    for (Resource known : query.answers()) {
      AnswerSet answer = table.find(known.record());
      if (answer != null && known.record().getTTL() * 2 >= answer.ttl()) {
        listed.computeIfAbsent(answer, key -> new HashSet<>()).add(known.record());
      }
    }
    listed.entrySet().removeIf(each -> each.getValue().size() < each.getKey().records().size());
    return List.copyOf(listed.keySet());
  }

  /** Whether it was multicast within a quarter of its TTL (§5.4). */
  private boolean isFreshInCaches(AnswerSet answer) {
    return clock.now() - answer.sentAt(family) < answer.ttl() * 1000 / 4;
  }

  private long dueFor(Set<AnswerSet> answers) {
    return answers.stream().anyMatch(answer -> answer.lent)
        ? clock.now() + LENT_DELAY_MILLIS + random.nextLong(LENT_SPREAD_MILLIS + 1)
        : randomlyAfter(SHARED_DELAY_MILLIS);
  }

  private long randomlyAfter(long millis) {
    return clock.now() + millis + random.nextLong(SPREAD_MILLIS + 1);
  }
}
