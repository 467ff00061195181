package org.lanspan.mdns.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Loan;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.status.StatusItem;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Resource;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Joins a link's loans to the packets that concern them. */
final class LinkLender implements Lender {
  /** Names that are remembered as clear with no loan, so that a device's return costs no check. */
  static final int MAX_IDLE_NAMES = 512;

  static final int MAX_GATEWAYS = 16;
  private static final long GATEWAY_MILLIS = 7_200_000;

  final Scheduler clock;
  final Querier querier;
  final LoanStage stage;
  private final LinkPort port;
  private final Claims claims;
  private final Map<Name, Custody> custodies = new HashMap<>();
  private final Set<Name> idle = new LinkedHashSet<>();
  private final List<Consumer<Demand>> observers = new ArrayList<>();
  private final Set<Object> services = new HashSet<>();

  /** When each was last heard lending. Their questions are no demand, or it would never end. */
  private final Map<InetAddress, Long> gateways = new LinkedHashMap<>();

  private long copiesHeard;

  LinkLender(Scheduler clock, Querier querier, LinkPort port, Claims claims, LoanStage stage) {
    this.clock = clock;
    this.querier = querier;
    this.port = port;
    this.claims = claims;
    this.stage = stage;
  }

  @Override
  public String linkName() {
    return querier.linkName();
  }

  @Override
  public Loan lend(Name name, Runnable standingChanged) {
    Custody custody = custodies.computeIfAbsent(name, key -> new Custody(this, key));
    idle.remove(name);
    NameLoan loan = new NameLoan(custody, stage, standingChanged);
    custody.add(loan);
    return loan;
  }

  @Override
  public boolean isTaken(Name name) {
    Custody custody = custodies.get(name);
    return (custody != null && custody.isTaken()) || !localRecords(name).isEmpty();
  }

  @Override
  public Cancellable observeDemand(Consumer<Demand> observer) {
    observers.add(observer);
    return () -> observers.remove(observer);
  }

  @Override
  public Cancellable serve() {
    Object service = new Object();
    services.add(service);
    port.hold();
    return () -> {
      if (services.remove(service)) {
        port.release();
      }
    };
  }

  boolean isClaimed(Name name) {
    return claims.holding(name).isPresent();
  }

  /** What a claim of ours or a device has under the name. A TXT outlives its owner by an hour. */
  List<Record> localRecords(Name name) {
    return claims
        .holding(name)
        .map(holding -> holding.records())
        .orElseGet(
            () ->
                Stream.of(Type.SRV, Type.A, Type.AAAA)
                    .flatMap(type -> querier.lookup(name, type).stream())
                    .map(CachedRecord::record)
                    .toList());
  }

  /** The custody has lost its last loan, or has none and is no longer clear. */
  void idle(Custody custody) {
    if (!custody.isClear()) {
      forget(custody.name);
    } else if (idle.add(custody.name) && idle.size() > MAX_IDLE_NAMES) {
      forget(idle.iterator().next());
    }
  }

  /** Gives up the names that another host's records, or those of a claim of ours, make use of. */
  void yieldTo(List<Record> records) {
    if (custodies.isEmpty()) {
      return;
    }
    Map<Custody, List<Record>> used = new LinkedHashMap<>();
    for (Record record : records) {
      // python-zeroconf probes for an instance with its PTR alone.
      Custody custody =
          custodies.get(
              record instanceof PTRRecord pointer
                      && DnsSdName.kindOf(pointer.getTarget()) == DnsSdName.Kind.INSTANCE
                  ? pointer.getTarget()
                  : record.getName());
      if (custody != null && record.getTTL() == 0) {
        custody.vacated();
      } else if (custody != null) {
        used.computeIfAbsent(custody, key -> new ArrayList<>()).add(record);
      }
    }
    used.forEach(Custody::taken);
  }

  /** A probe's records claim their names whatever their TTL. */
  void heardProbe(List<Resource> proposed) {
    if (!custodies.isEmpty()) {
      yieldTo(proposed.stream().map(it -> LentTtl.mark(List.of(it.record())).get(0)).toList());
    }
  }

  /** Returns the response's records that are not copies lent by a gateway. */
  List<Resource> heardResponse(InetAddress source, List<Resource> resources) {
    List<Resource> genuine = LentTtl.withoutCopies(source, resources);
    if (genuine.size() < resources.size()) {
      copiesHeard += resources.size() - genuine.size();
      gateways.remove(source);
      gateways.put(source, clock.now());
      if (gateways.size() > MAX_GATEWAYS) {
        gateways.remove(gateways.keySet().iterator().next());
      }
    }
    if (!custodies.isEmpty()) {
      yieldTo(genuine.stream().map(Resource::record).toList());
    }
    return genuine;
  }

  /** Takes a query that is no probe. */
  void heardQuery(InetSocketAddress source, MdnsPacket query, Outbox outbox) {
    InetAddress client = source.getAddress();
    if (observers.isEmpty()
        || clock.now() - gateways.getOrDefault(client, Scheduler.NEVER) < GATEWAY_MILLIS) {
      return;
    }
    if (!services.isEmpty()) {
      stage.recent.heard(source, query, outbox);
    }
    Set<Name> known = new HashSet<>();
    for (Resource listed : query.answers()) {
      if (listed.record() instanceof PTRRecord pointer) {
        known.add(pointer.getTarget());
      }
    }
    for (MdnsPacket.Asked asked : new LinkedHashSet<>(query.questions())) {
      Demand demand = new Demand(new Question(asked.name(), asked.type()), client, known);
      List.copyOf(observers).forEach(observer -> observer.accept(demand));
    }
  }

  /** The link is another than it was. */
  void restart() {
    List.copyOf(idle).forEach(this::forget);
    custodies.values().forEach(Custody::restart);
  }

  void close() {
    observers.clear();
    List.copyOf(custodies.values()).forEach(Custody::close);
    stage.close();
  }

  void describe(StatusItem.Builder item) {
    item.counter("lent_records_heard", copiesHeard);
  }

  private void forget(Name name) {
    idle.remove(name);
    custodies.remove(name);
  }
}
