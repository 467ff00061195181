package org.lanspan.proxy.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.health.ServedZone;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.api.zone.Zone;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.dnssd.AddressFilter;
import org.lanspan.dnssd.OwnSubnets;
import org.lanspan.proxy.internal.link.ProxiedLink;
import org.lanspan.proxy.internal.link.ZoneQuery;
import org.lanspan.proxy.internal.oneshot.LongListQueryLimit;
import org.lanspan.proxy.internal.oneshot.OneShotQuery;
import org.lanspan.proxy.internal.translate.RecordTranslator;
import org.lanspan.proxy.internal.watch.WatchGroups;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Serves one link's mDNS records as unicast DNS zones: the Discovery Proxy of RFC 8766. */
final class ProxyZone implements Zone {
  /** How long a link that is down keeps its reverse zones, which another link may then take. */
  static final long KEEP_PREFIXES_MILLIS = 600_000;

  final ProxiedLink link;
  private final String name;
  private final WatchGroups watches;
  private final LongListQueryLimit longLists = new LongListQueryLimit();
  private final DomainAnnouncer announcer = new DomainAnnouncer();
  private ZoneSettings settings;
  private Audience visibleTo = Audience.parse(List.of());
  private Rules rules = Rules.NONE;
  private List<Prefix> prefixes = List.of();
  private Cancellable forgetPrefixes = Cancellable.DONE;
  private @Nullable ZoneHost host;
  private @Nullable RecordTranslator translator;
  private @Nullable String problem;
  private List<Apex> apexes = List.of();

  ProxyZone(String name, Scheduler clock, MemoryBudget memory, ZoneSettings settings) {
    this.name = name;
    this.settings = settings;
    this.link = new ProxiedLink(clock, memory, addressFilter(), this::linkChanged);
    this.watches = new WatchGroups(link);
  }

  void configure(ZoneSettings next) {
    settings = next;
    update();
    link.cache.refreshAll();
  }

  Audience visibleTo() {
    return visibleTo;
  }

  void setVisibleTo(Audience next) {
    if (!next.equals(visibleTo)) {
      visibleTo = next;
      policyChanged();
    }
  }

  void setRules(Rules next) {
    boolean sameSubnets = next.subnets().equals(rules.subnets());
    rules = next;
    link.setAddresses(addressFilter());
    if (!visibleTo.isEmpty() || !sameSubnets) {
      policyChanged();
      announce();
    }
  }

  void setQuerier(@Nullable Querier querier) {
    link.cache.setQuerier(querier);
  }

  void setResponder(@Nullable Responder responder) {
    announcer.setResponder(responder);
  }

  void close() {
    forgetPrefixes.cancel();
    announcer.withdraw();
    link.close();
  }

  @Override
  public Cancellable attach(ZoneHost next) {
    host = next;
    Cancellable observation = next.observeBrowseDomains(this::announce);
    update();
    link.cache.refreshAll();
    return () -> {
      observation.cancel();
      host = null;
    };
  }

  @Override
  public List<Apex> apexes() {
    return apexes;
  }

  @Override
  public boolean covers(Apex apex, Name asked) {
    return apex.role() != Apex.Role.REVERSE || ReverseZones.covers(prefixes, asked);
  }

  @Override
  public boolean admits(Client client) {
    return !rules.sight(name, visibleTo, client).isNothing();
  }

  @Override
  public Cancellable answer(Apex apex, Query query, Consumer<Answer> reply) {
    int type = query.type() == Type.NSEC ? Type.ANY : query.type(); // RFC 8766 §5.5.3.
    Optional<ZoneQuery> request = request(apex, query, type);
    if (request.isEmpty()) {
      link.counters.answered(OneShotQuery.NEVER_EXISTS, false);
      reply.accept(OneShotQuery.NEVER_EXISTS);
      return Cancellable.DONE;
    }
    OneShotQuery oneShot =
        new OneShotQuery(link, longLists, watches::keepsFresh, request.get(), reply);
    oneShot.refresh();
    return oneShot;
  }

  @Override
  public Cancellable watch(Apex apex, Query query, Watcher watcher) {
    Optional<ZoneQuery> request = request(apex, query, query.type());
    if (request.isEmpty()) {
      watcher.changed(List.of());
      return Cancellable.DONE;
    }
    return watches.watch(request.get(), watcher);
  }

  @Override
  public void reconfirm(Apex apex, Record record, Client client) {
    Query query = new Query(record.getName(), record.getType(), client);
    request(apex, query, query.type()).ifPresent(request -> link.reconfirm(request, record));
  }

  List<StatusItem> status() {
    StatusItem.Builder zone = StatusItem.of("zone", name);
    if (host != null && translator != null) {
      new ServedZone(Names.text(translator.services()), Names.text(translator.hosts())).addTo(zone);
      zone.fact(
          "reverse_zones",
          apexes.stream()
              .filter(apex -> apex.role() == Apex.Role.REVERSE)
              .map(apex -> Names.text(apex.name()))
              .collect(Collectors.joining(" ")));
    }
    if (!visibleTo.isEmpty()) {
      zone.fact("visible_to", visibleTo.toString());
    }
    if (problem != null) {
      zone.problem(problem);
    }
    link.counters
        .describe(zone, link.queries.refresher.notRefreshed())
        .gauge("watched_questions", watches.questions());
    List<StatusItem> items = new ArrayList<>(List.of(zone.build()));
    items.addAll(link.counters.hiddenServices(name));
    return items;
  }

  private Optional<ZoneQuery> request(Apex apex, Query query, int type) {
    return ZoneQuery.of(
        query, type, apex.name(), () -> rules.sight(name, visibleTo, query.client()));
  }

  private void policyChanged() {
    if (host != null) {
      host.zoneChanged();
    }
    watches.regroup();
    link.cache.refreshAll();
  }

  private void linkChanged(LinkState state) {
    forgetPrefixes.cancel();
    if (state instanceof LinkState.Up) {
      setPrefixes(state.prefixes());
    } else if (!prefixes.isEmpty()) {
      forgetPrefixes = link.clock.after(KEEP_PREFIXES_MILLIS, () -> setPrefixes(List.of()));
    }
  }

  private void setPrefixes(List<Prefix> next) {
    if (!next.equals(prefixes)) {
      prefixes = next;
      update();
    }
  }

  private AddressFilter addressFilter() {
    return new AddressFilter(name, prefixes, rules.subnets(), settings.suppressUnusable());
  }

  private void update() {
    link.setAddresses(addressFilter());
    ZoneHost server = host;
    if (server == null) {
      return;
    }
    try {
      translator = settings.translator(name, server);
      link.configure(settings.gatherMillis(), translator);
      apexes = apexesOf(translator.services(), translator.hosts());
      problem = null;
    } catch (IllegalArgumentException e) {
      translator = null;
      apexes = List.of();
      problem = e.getMessage();
    }
    server.zoneChanged();
    announce();
  }

  private List<Apex> apexesOf(Name services, Name hosts) {
    List<Apex> all = new ArrayList<>();
    all.add(new Apex(services, Apex.Role.SERVICES, settings.fellows()));
    if (!hosts.equals(services)) {
      all.add(new Apex(hosts, Apex.Role.HOSTS, settings.fellows()));
    }
    prefixes.stream()
        .flatMap(prefix -> ReverseZones.apexes(prefix).stream())
        .distinct()
        .forEach(reverse -> all.add(new Apex(reverse, Apex.Role.REVERSE, settings.fellows())));
    return List.copyOf(all);
  }

  private void announce() {
    if (host == null || translator == null || !settings.announceDomains() || prefixes.isEmpty()) {
      announcer.withdraw();
      return;
    }
    // Everybody on the link hears it, so a rule for a part of the subnet does not count.
    List<Name> domains =
        OwnSubnets.partsOf(prefixes.get(0), name, rules)
            .map(part -> new Client(part.network(), true, part.length()))
            .map(host::browseDomains)
            .reduce((common, ofPart) -> common.stream().filter(ofPart::contains).toList())
            .orElse(List.of());
    announcer.announce(domains, translator.services());
  }
}
