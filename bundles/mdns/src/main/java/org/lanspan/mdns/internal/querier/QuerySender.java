package org.lanspan.mdns.internal.querier;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.net.Family;
import org.lanspan.api.status.StatusItem;
import org.lanspan.mdns.internal.cache.CacheEntry;
import org.lanspan.mdns.internal.cache.RecordIndex;
import org.lanspan.mdns.internal.link.GatewayMark;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.mdns.internal.link.SendPermitRequest;
import org.lanspan.mdns.internal.querier.OpenQuestion.Asker;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Packs the mDNS questions that are due into the packets that the rate limiter grants. */
public final class QuerySender {
  /** The most packets of known answers that follow one query (RFC 6762 §7.2). */
  public static final int MAX_CONTINUATIONS = 9;

  /** A pointer to the question's name, type, class, TTL and length. */
  private static final int ANSWER_OVERHEAD_BYTES = 12;

  private final SendPermitRequest permits;
  private final LinkQuerier querier;
  private final RoundRobinQueue ipv4 = new RoundRobinQueue();
  private final RoundRobinQueue ipv6 = new RoundRobinQueue();
  private final Scheduler clock;
  private final RecordIndex index;
  private final LinkAttachment link;
  private final Consumer<List<OpenQuestion>> wentOut;

  /** Known answers that did not fit the last packet. They go out before anything else. */
  private final Deque<CacheEntry> unlisted = new ArrayDeque<>();

  private int continuationsLeft;
  private Family family = Family.IPV6;
  private long suppressed;
  private long shortenedLists;

  QuerySender(
      Scheduler clock,
      RecordIndex index,
      LinkAttachment link,
      Consumer<List<OpenQuestion>> wentOut,
      LinkQuerier querier) {
    this.querier = querier;
    this.clock = clock;
    this.index = index;
    this.link = link;
    this.wentOut = wentOut;
    this.permits = link.permitsFor("queries", this::hasWork, this::granted);
  }

  /** Gives the asker a turn in each family that its question waits for. */
  void enqueue(Asker asker) {
    asker.open.waiting.forEach(waiting -> turns(waiting).add(asker));
    permits.update();
  }

  void dequeue(Asker asker) {
    ipv4.remove(asker);
    ipv6.remove(asker);
    permits.update();
  }

  /** Treats a waiting question as sent in this family. */
  void suppress(OpenQuestion open, Family in) {
    countSuppressed();
    take(open, in);
    permits.update();
    wentOut.accept(List.of(open));
  }

  void countSuppressed() {
    suppressed++;
  }

  void forgetContinuation() {
    unlisted.clear();
    permits.update();
  }

  void describe(StatusItem.Builder item) {
    item.counter("suppressed_questions", suppressed)
        .counter("shortened_known_answer_lists", shortenedLists);
  }

  private boolean hasWork() {
    return !ipv4.isEmpty() || !ipv6.isEmpty() || !unlisted.isEmpty();
  }

  private void granted() {
    PacketBuilder packet = PacketBuilder.query(link.maxMessageBytes());
    List<OpenQuestion> batch = List.of();
    if (unlisted.isEmpty()) {
      family =
          ipv4.isEmpty() || (family == Family.IPV4 && !ipv6.isEmpty()) ? Family.IPV6 : Family.IPV4;
      batch = addQuestions(packet);
      continuationsLeft = MAX_CONTINUATIONS;
    } else {
      continuationsLeft--;
    }
    addKnownAnswers(packet);
    link.sendQuery(family, packet.toBytes());
    if (!hasWork()) {
      family = Family.IPV6; // The next round starts with IPv4, which more devices speak.
    }
    permits.update();
    wentOut.accept(batch);
  }

  /** Takes questions while they and their known answers fit. The first is always taken. */
  private List<OpenQuestion> addQuestions(PacketBuilder packet) {
    List<OpenQuestion> batch = new ArrayList<>();
    RoundRobinQueue turns = turns(family);
    int reserved = 0;
    boolean plain = turns.next().open.plain;
    if (!plain && querier.isSharing()) {
      GatewayMark.markQuery(packet);
    }
    while (!turns.isEmpty()) {
      Asker asker = turns.next();
      Question question = asker.open.question;
      List<CacheEntry> known = plain ? List.of() : knownAnswers(question);
      reserved += known.stream().mapToInt(QuerySender::listedBytes).sum();
      boolean fits = reserved + question.name().length() + 4 <= packet.room();
      if (!batch.isEmpty() && (plain || asker.open.plain || !fits)) {
        break;
      }
      packet.question(question.name(), question.type());
      unlisted.addAll(known);
      if (querier.isSharing()) {
        querier.asking(question, Set.copyOf(known));
      }
      batch.add(asker.open);
      take(asker.open, family);
      turns.served(asker.client);
    }
    return batch;
  }

  private List<CacheEntry> knownAnswers(Question question) {
    long now = clock.now();
    // A record too large for a packet of its own is never listed: queries are not fragmented.
    int largest = link.maxMessageBytes() - question.name().length() - 2 * ANSWER_OVERHEAD_BYTES;
    // We do not answer our own query, and clients flush what it neither lists nor brings (§10.5).
    return Stream.concat(
            index.set(question.name(), question.type()).stream(),
            querier.lentAnswers.apply(question).stream()
                .map(record -> CacheEntry.uncached(record, now)))
        .filter(entry -> entry.isKnownAnswer(now) && entry.data.length <= largest)
        .toList();
  }

  private static int listedBytes(CacheEntry entry) {
    boolean compresses = entry.type == Type.PTR && entry.target().subdomain(entry.name);
    return ANSWER_OVERHEAD_BYTES + entry.data.length - (compresses ? entry.name.length() - 2 : 0);
  }

  private void addKnownAnswers(PacketBuilder packet) {
    long now = clock.now();
    while (!unlisted.isEmpty()) {
      CacheEntry entry = unlisted.getFirst();
      if (entry.isKnownAnswer(now)
          && !packet.add(Section.ANSWER, entry.record(), (entry.expiresAt - now) / 1000, false)) {
        break;
      }
      unlisted.removeFirst();
    }
    if (!unlisted.isEmpty() && continuationsLeft > 0) {
      packet.markTruncated();
    } else if (!unlisted.isEmpty()) {
      shortenedLists++;
      unlisted.clear();
    }
  }

  private void take(OpenQuestion open, Family in) {
    open.waiting.remove(in);
    open.askers.forEach(turns(in)::remove);
  }

  private RoundRobinQueue turns(Family of) {
    return of == Family.IPV4 ? ipv4 : ipv6;
  }
}
