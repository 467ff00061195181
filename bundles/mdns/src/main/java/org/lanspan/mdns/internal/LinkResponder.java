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
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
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
  /** A host may hear only one family, so each is answered on its own (RFC 6762 §20). */
  private record Side(ResponseQueue outbox, QueryAnswerer replies) {}

  final LinkLender lender;
  private final AnswerTable catalog = new AnswerTable();
  private final Set<PublishedRecords> shared = new LinkedHashSet<>();
  private final String linkName;
  private final Scheduler clock;
  private final LinkAttachment port;
  private final UnicastAnswers unicast;
  private final NameClaims claims;
  private final List<Side> sides = new ArrayList<>();
  private final PublishedRecords.Stage stage;

  LinkResponder(
      String linkName,
      Scheduler clock,
      RandomGenerator random,
      LinkAttachment port,
      LinkQuerier querier) {
    this.linkName = linkName;
    this.clock = clock;
    this.port = port;
    this.unicast = new UnicastAnswers(clock, port, catalog);
    this.claims = new NameClaims(clock, random, port);
    for (Family family : List.of(Family.IPV4, Family.IPV6)) {
      ResponseQueue outbox = new ResponseQueue(family, clock, port, catalog);
      sides.add(
          new Side(outbox, new QueryAnswerer(family, clock, random, catalog, outbox, unicast)));
    }
    List<ResponseQueue> outboxes = sides.stream().map(Side::outbox).toList();
    this.stage = new PublishedRecords.Stage(catalog, outboxes, offer -> forget(querier, offer));
    RecentQueries recent = new RecentQueries(clock, catalog, unicast);
    this.lender =
        new LinkLender(clock, querier, claims, new LoanAnnouncer(clock, catalog, outboxes, recent));
  }

  @Override
  public String linkName() {
    return linkName;
  }

  @Override
  public LinkState linkState() {
    return port.state();
  }

  @Override
  public Cancellable publishShared(List<Record> records) {
    PublishedRecords publication = new PublishedRecords(stage);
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
    return claims.add(holding, listener, new PublishedRecords(stage));
  }

  void heardQuery(InetSocketAddress source, MdnsPacket query) {
    List<Resource> proposed =
        source.getPort() == MulticastLink.PORT ? query.authorities() : List.of();
    Set<Name> harmless =
        claims.heardProbe(proposed, new TsrOptions(query, clock.now()), source.getAddress());
    if (proposed.isEmpty()) {
      lender.heardQuery(source, query, side(source).outbox());
    } else {
      lender.heardProbe(proposed);
    }
    if (catalog.isEmpty()) {
      return;
    }
    Set<Name> probed = new HashSet<>();
    proposed.forEach(resource -> probed.add(resource.record().getName()));
    QueryAnswerer replies = side(source).replies();
    List<Asked> ordinary = new ArrayList<>();
    for (Asked asked : new LinkedHashSet<>(query.questions())) {
      if (!probed.contains(asked.name())) {
        ordinary.add(asked);
      } else if (!harmless.contains(asked.name())) {
        replies.defend(source, asked);
      }
    }
    replies.heard(source, query, ordinary);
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
    repeated.forEach((offer, theirs) -> heardOwn(offer, theirs, tsr, side(source).outbox()));
    return foreign;
  }

  /** The link is another than it was (§8). */
  void restart() {
    for (Side side : sides) {
      side.outbox().clear();
      side.replies().clear();
    }
    claims.probeAll();
    lender.restart();
    shared.forEach(PublishedRecords::announceAgain);
  }

  void linkReplaced() {
    stage.outboxes().forEach(ResponseQueue::resume);
    claims.prober.grants.update();
  }

  void setLimiter(@Nullable RateLimiter limiter) {
    claims.prober.grants.setLimiter(limiter);
  }

  void close() {
    lender.close();
    claims.close();
    shared.forEach(PublishedRecords::withdraw);
    for (Side side : sides) {
      side.replies().clear();
      side.outbox().close();
    }
  }

  void describe(StatusItem.Builder item) {
    unicast.describe(item);
    claims.describe(item);
    lender.describe(item);
    item.counter("paced_responses", sum(side -> side.outbox().pacedPackets()))
        .counter("dropped_goodbyes", sum(side -> side.outbox().droppedGoodbyes()))
        .counter("crowded_out_askers", sum(side -> side.replies().crowdedOut()))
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

  private static void forget(LinkQuerier querier, AnswerSet offer) {
    if (offer.kind == AnswerSet.Kind.SHARED) {
      querier.forget(offer.content.get(0));
    } else {
      querier.forget(offer.name());
    }
  }

  private long sum(ToLongFunction<Side> counter) {
    return sides.stream().mapToLong(counter).sum();
  }

  private Side side(InetSocketAddress source) {
    return sides.get(Family.of(source.getAddress()) == Family.IPV4 ? 0 : 1);
  }
}
