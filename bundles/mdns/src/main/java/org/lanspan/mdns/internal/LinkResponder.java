package org.lanspan.mdns.internal;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.random.RandomGenerator;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Claim;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.net.Family;
import org.lanspan.api.status.StatusItem;
import org.lanspan.mdns.internal.lender.LinkLender;
import org.lanspan.mdns.internal.lender.LoanAnnouncer;
import org.lanspan.mdns.internal.lender.RecentQueries;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.mdns.internal.querier.LinkQuerier;
import org.lanspan.mdns.internal.responder.AnswerSet;
import org.lanspan.mdns.internal.responder.AnswerTable;
import org.lanspan.mdns.internal.responder.NameClaims;
import org.lanspan.mdns.internal.responder.PublishedRecords;
import org.lanspan.mdns.internal.responder.QueryAnswerer;
import org.lanspan.mdns.internal.responder.ResponseQueue;
import org.lanspan.mdns.internal.responder.TsrOptions;
import org.lanspan.mdns.internal.responder.TsrOptions.Relation;
import org.lanspan.mdns.internal.responder.UnicastAnswers;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Asked;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * The mDNS responder of one link, which passes each packet to the claimed names, published records
 * and shared names that it concerns.
 */
final class LinkResponder implements Responder {

  final LinkLender lender;
  private final AnswerTable table = new AnswerTable();
  private final Set<PublishedRecords> shared = new LinkedHashSet<>();
  private final Scheduler clock;
  private final LinkAttachment link;
  private final UnicastAnswers unicast;
  private final NameClaims claims;
  private final LinkQuerier querier;

  /** One of each for each family, since a host may hear only one (RFC 6762 §20). */
  private final List<ResponseQueue> queues = new ArrayList<>(2);

  private final List<QueryAnswerer> answerers = new ArrayList<>(2);

  LinkResponder(Scheduler clock, RandomGenerator random, LinkAttachment link, LinkQuerier querier) {
    this.clock = clock;
    this.link = link;
    this.querier = querier;
    this.unicast = new UnicastAnswers(clock, link, table);
    this.claims = new NameClaims(clock, random, link);
    for (Family family : List.of(Family.IPV4, Family.IPV6)) {
      ResponseQueue queue = new ResponseQueue(family, clock, link, table);
      queues.add(queue);
      answerers.add(new QueryAnswerer(family, clock, random, table, queue, unicast));
    }
    RecentQueries recent = new RecentQueries(clock, table, unicast);
    this.lender =
        new LinkLender(clock, querier, claims, new LoanAnnouncer(clock, table, queues, recent));
  }

  @Override
  public String linkName() {
    return querier.linkName();
  }

  @Override
  public LinkState linkState() {
    return link.state();
  }

  @Override
  public Cancellable publishShared(List<Record> records) {
    PublishedRecords publication = new PublishedRecords(table, queues, this::uncache);
    shared.add(publication);
    link.hold();
    publication.update(List.of(), records, null);
    return () -> {
      if (shared.remove(publication)) {
        publication.withdraw();
        link.release();
      }
    };
  }

  @Override
  public Claim claim(Holding holding, Claim.Listener listener) {
    lender.yieldTo(holding.records());
    return claims.add(holding, listener, new PublishedRecords(table, queues, this::uncache));
  }

  void heardQuery(InetSocketAddress source, MdnsPacket query) {
    List<Resource> proposed =
        source.getPort() == MulticastLink.PORT ? query.authorities() : List.of();
    Set<Name> harmless =
        claims.heardProbe(proposed, new TsrOptions(query, clock.now()), source.getAddress());
    if (proposed.isEmpty()) {
      lender.heardQuery(source, query, forFamilyOf(source, queues));
    } else {
      lender.heardProbe(proposed);
    }
    if (table.isEmpty()) {
      return;
    }
    Set<Name> probed = new HashSet<>();
    proposed.forEach(resource -> probed.add(resource.record().getName()));
    QueryAnswerer answerer = forFamilyOf(source, answerers);
    List<Asked> ordinary = new ArrayList<>();
    for (Asked asked : new LinkedHashSet<>(query.questions())) {
      if (!probed.contains(asked.name())) {
        ordinary.add(asked);
      } else if (!harmless.contains(asked.name())) {
        answerer.defend(source, asked);
      }
    }
    answerer.heard(source, query, ordinary);
  }

  /** Returns the response's records that are other devices' own, and so belong in the cache. */
  List<Resource> heardResponse(InetSocketAddress source, MdnsPacket response) {
    List<Resource> resources = new ArrayList<>(response.answers());
    resources.addAll(response.additionals());
    TsrOptions tsr = new TsrOptions(response, clock.now());
    List<Resource> genuine = lender.heardResponse(source.getAddress(), resources);
    Set<Name> ours = claims.heardResponse(genuine, tsr, source.getAddress());
    Map<AnswerSet, List<Record>> repeated = new LinkedHashMap<>();
    for (Resource resource : resources) {
      AnswerSet answer = table.find(resource.record());
      if (answer != null) {
        repeated.computeIfAbsent(answer, key -> new ArrayList<>()).add(resource.record());
      }
    }
    List<Resource> foreign = new ArrayList<>();
    for (Resource resource : genuine) {
      Record record = resource.record();
      // A device lists a type with the very record that we would use.
      if (record.getName().equals(Names.TYPE_LIST)
          || (!ours.contains(record.getName()) && table.find(record) == null)) {
        foreign.add(resource);
      }
    }
    repeated.forEach(
        (answer, theirs) -> heardOwn(answer, theirs, tsr, forFamilyOf(source, queues)));
    return foreign;
  }

  /** Probes and announces again, as after any change of the link (§8). */
  void restart() {
    queues.forEach(ResponseQueue::clear);
    answerers.forEach(QueryAnswerer::clear);
    claims.probeAll();
    lender.restart();
    shared.forEach(PublishedRecords::announceAgain);
  }

  void linkReplaced() {
    queues.forEach(ResponseQueue::resume);
  }

  void close() {
    lender.close();
    claims.close();
    shared.forEach(PublishedRecords::withdraw);
    answerers.forEach(QueryAnswerer::clear);
    queues.forEach(ResponseQueue::close);
  }

  void describe(StatusItem.Builder item) {
    unicast.describe(item);
    claims.describe(item);
    lender.describe(item);
    item.counter("paced_responses", sum(queues, ResponseQueue::pacedPackets))
        .counter("dropped_goodbyes", sum(queues, ResponseQueue::droppedGoodbyes))
        .counter("crowded_out_askers", sum(answerers, QueryAnswerer::crowdedOut))
        .gauge("published_records", table.recordCount());
  }

  private void heardOwn(
      AnswerSet answer, List<Record> theirs, TsrOptions tsr, ResponseQueue queue) {
    long ttl = theirs.stream().mapToLong(Record::getTTL).min().orElseThrow();
    if (answer.lent && ttl == 0) {
      lender.announcer.rescue(answer);
    } else if (!answer.lent && ttl * 2 < answer.ttl()) {
      queue.announce(answer, 1); // Caches would drop it too soon (§6.6).
    } else if (ttl >= answer.ttl()
        && theirs.containsAll(answer.records())
        && (answer.origin == null || tsr.relation(answer.name(), answer.origin) == Relation.SAME)) {
      queue.sent(answer); // §7.4, and draft-ietf-dnssd-tsr §3.6
    }
  }

  private void uncache(AnswerSet answer) {
    if (answer.kind == AnswerSet.Kind.SHARED) {
      querier.forget(answer.content.get(0));
    } else {
      querier.forget(answer.name());
    }
  }

  private static <T> long sum(List<T> perFamily, ToLongFunction<T> counter) {
    return perFamily.stream().mapToLong(counter).sum();
  }

  private static <T> T forFamilyOf(InetSocketAddress source, List<T> perFamily) {
    return perFamily.get(Family.of(source.getAddress()) == Family.IPV4 ? 0 : 1);
  }
}
