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
  private final AnswerTable catalog = new AnswerTable();
  private final Set<PublishedRecords> shared = new LinkedHashSet<>();
  private final Scheduler clock;
  private final LinkAttachment port;
  private final UnicastAnswers unicast;
  private final NameClaims claims;
  private final LinkQuerier querier;

  /** One of each for each family, since a host may hear only one (RFC 6762 §20). */
  private final List<ResponseQueue> outboxes = new ArrayList<>(2);

  private final List<QueryAnswerer> answerers = new ArrayList<>(2);

  LinkResponder(Scheduler clock, RandomGenerator random, LinkAttachment port, LinkQuerier querier) {
    this.clock = clock;
    this.port = port;
    this.querier = querier;
    this.unicast = new UnicastAnswers(clock, port, catalog);
    this.claims = new NameClaims(clock, random, port);
    for (Family family : List.of(Family.IPV4, Family.IPV6)) {
      ResponseQueue outbox = new ResponseQueue(family, clock, port, catalog);
      outboxes.add(outbox);
      answerers.add(new QueryAnswerer(family, clock, random, catalog, outbox, unicast));
    }
    RecentQueries recent = new RecentQueries(clock, catalog, unicast);
    this.lender =
        new LinkLender(clock, querier, claims, new LoanAnnouncer(clock, catalog, outboxes, recent));
  }

  @Override
  public String linkName() {
    return querier.linkName();
  }

  @Override
  public LinkState linkState() {
    return port.state();
  }

  @Override
  public Cancellable publishShared(List<Record> records) {
    PublishedRecords publication = new PublishedRecords(catalog, outboxes, this::uncache);
    shared.add(publication);
    port.hold();
    publication.update(List.of(), records, null);
    return () -> {
      if (shared.remove(publication)) {
        publication.withdraw();
        port.release();
      }
    };
  }

  @Override
  public Claim claim(Holding holding, Claim.Listener listener) {
    lender.yieldTo(holding.records());
    return claims.add(holding, listener, new PublishedRecords(catalog, outboxes, this::uncache));
  }

  void heardQuery(InetSocketAddress source, MdnsPacket query) {
    List<Resource> proposed =
        source.getPort() == MulticastLink.PORT ? query.authorities() : List.of();
    Set<Name> harmless =
        claims.heardProbe(proposed, new TsrOptions(query, clock.now()), source.getAddress());
    if (proposed.isEmpty()) {
      lender.heardQuery(source, query, forFamilyOf(source, outboxes));
    } else {
      lender.heardProbe(proposed);
    }
    if (catalog.isEmpty()) {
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
      AnswerSet offer = catalog.find(resource.record());
      if (offer != null) {
        repeated.computeIfAbsent(offer, key -> new ArrayList<>()).add(resource.record());
      }
    }
    List<Resource> foreign = new ArrayList<>();
    for (Resource resource : genuine) {
      Record record = resource.record();
      // A device lists a type with the very record that we would use.
      if (record.getName().equals(Names.TYPE_LIST)
          || (!ours.contains(record.getName()) && catalog.find(record) == null)) {
        foreign.add(resource);
      }
    }
    repeated.forEach(
        (offer, theirs) -> heardOwn(offer, theirs, tsr, forFamilyOf(source, outboxes)));
    return foreign;
  }

  /** Probes and announces again, as after any change of the link (§8). */
  void restart() {
    outboxes.forEach(ResponseQueue::clear);
    answerers.forEach(QueryAnswerer::clear);
    claims.probeAll();
    lender.restart();
    shared.forEach(PublishedRecords::announceAgain);
  }

  void linkReplaced() {
    outboxes.forEach(ResponseQueue::resume);
  }

  void close() {
    lender.close();
    claims.close();
    shared.forEach(PublishedRecords::withdraw);
    answerers.forEach(QueryAnswerer::clear);
    outboxes.forEach(ResponseQueue::close);
  }

  void describe(StatusItem.Builder item) {
    unicast.describe(item);
    claims.describe(item);
    lender.describe(item);
    item.counter("paced_responses", sum(outboxes, ResponseQueue::pacedPackets))
        .counter("dropped_goodbyes", sum(outboxes, ResponseQueue::droppedGoodbyes))
        .counter("crowded_out_askers", sum(answerers, QueryAnswerer::crowdedOut))
        .gauge("published_records", catalog.recordCount());
  }

  private void heardOwn(
      AnswerSet offer, List<Record> theirs, TsrOptions tsr, ResponseQueue outbox) {
    long ttl = theirs.stream().mapToLong(Record::getTTL).min().orElseThrow();
    if (offer.lent && ttl == 0) {
      lender.announcer.rescue(offer);
    } else if (!offer.lent && ttl * 2 < offer.ttl()) {
      outbox.announce(offer, 1); // Caches would drop it too soon (§6.6).
    } else if (ttl >= offer.ttl()
        && theirs.containsAll(offer.records())
        && (offer.origin == null || tsr.relation(offer.name(), offer.origin) == Relation.SAME)) {
      outbox.sent(offer); // §7.4, and draft-ietf-dnssd-tsr §3.6
    }
  }

  private void uncache(AnswerSet offer) {
    if (offer.kind == AnswerSet.Kind.SHARED) {
      querier.forget(offer.content.get(0));
    } else {
      querier.forget(offer.name());
    }
  }

  private static <T> long sum(List<T> perFamily, ToLongFunction<T> counter) {
    return perFamily.stream().mapToLong(counter).sum();
  }

  private static <T> T forFamilyOf(InetSocketAddress source, List<T> perFamily) {
    return perFamily.get(Family.of(source.getAddress()) == Family.IPV4 ? 0 : 1);
  }
}
