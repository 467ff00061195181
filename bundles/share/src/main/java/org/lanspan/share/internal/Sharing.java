package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.status.StatusItem;

/** Keeps a {@link Route} for each pair of links that the rules join. */
final class Sharing {
  /** For all routes together, in equal parts. */
  static final long MAX_BYTES = 4 << 20;

  /** How long a source that has gone is waited for, before its services get their goodbyes. */
  static final long SUCCESSOR_MILLIS = 2000;

  private record Pair(String from, String to) {}

  private record Orphan(Route route, Cancellable timer) {}

  private record Audience(Browses browses, Cancellable observation) {}

  final RegistrySource registry;
  private final Scheduler clock;
  private final List<Querier> queriers = new ArrayList<>();
  private final Map<Lender, Audience> lenders = new LinkedHashMap<>();
  private final Map<Pair, Route> routes = new HashMap<>();
  private final Map<Pair, Orphan> orphans = new HashMap<>();
  private Rules rules = Rules.NONE;

  Sharing(Scheduler clock) {
    this.clock = clock;
    this.registry = new RegistrySource(clock);
  }

  void setRules(Rules next) {
    rules = next;
    match();
  }

  void add(Querier querier) {
    queriers.add(querier);
    match();
  }

  void remove(Querier querier) {
    queriers.remove(querier);
    match();
  }

  void addLender(Lender lender) {
    Browses browses = new Browses(clock);
    lenders.put(lender, new Audience(browses, lender.observeDemand(browses::heard)));
    match();
  }

  void removeLender(Lender lender) {
    Optional.ofNullable(lenders.remove(lender)).ifPresent(it -> it.observation().cancel());
    match();
  }

  /**
   * Says no goodbye: the devices are still there, and a successor answers when browsers ask again.
   */
  void close() {
    routes.values().forEach(route -> route.close(false));
    routes.clear();
    List.copyOf(orphans.keySet()).forEach(pair -> endOrphan(pair, false));
    lenders.values().forEach(audience -> audience.observation().cancel());
    lenders.clear();
  }

  List<StatusItem> status() {
    List<StatusItem> items = new ArrayList<>();
    for (Pair pair : pairs()) {
      StatusItem.Builder item = StatusItem.of("sharing", pair.from() + " to " + pair.to());
      item.fact("from", pair.from()).fact("to", pair.to());
      Route route = routes.get(pair);
      if (route == null) {
        item.problem("one of the links does not exist, or the mdns bundle is not running");
      } else {
        route.describe(item);
      }
      items.add(item.build());
    }
    return items;
  }

  private void match() {
    Set<Pair> pairs = pairs();
    for (Pair pair : List.copyOf(routes.keySet())) {
      Route route = Objects.requireNonNull(routes.get(pair));
      if (!pairs.contains(pair) || !lenders.containsKey(route.lender)) {
        routes.remove(pair);
        route.close(!pairs.contains(pair));
      } else if (!source(pair.from()).equals(Optional.of(route.source))) {
        routes.remove(pair);
        route.detach();
        orphans.put(
            pair, new Orphan(route, clock.after(SUCCESSOR_MILLIS, () -> endOrphan(pair, true))));
      }
    }
    for (Pair pair : pairs) {
      Optional<Source> source = source(pair.from());
      Optional<Lender> lender = named(pair.to(), lenders.keySet());
      if (source.isPresent() && lender.isPresent()) {
        endOrphan(pair, false);
        routes
            .computeIfAbsent(pair, key -> new Route(clock, source.get(), lender.get()))
            .setRules(
                rules,
                rules.sightOnLink(pair.from(), pair.to()),
                MAX_BYTES / pairs.size(),
                Objects.requireNonNull(lenders.get(lender.get())).browses().recent());
      }
    }
  }

  private void endOrphan(Pair pair, boolean goodbye) {
    Orphan orphan = orphans.remove(pair);
    if (orphan != null) {
      orphan.timer().cancel();
      orphan.route().close(goodbye);
    }
  }

  private Set<Pair> pairs() {
    Set<Pair> pairs = new LinkedHashSet<>();
    for (Share share : rules.shares()) {
      share.to().links().stream()
          .filter(to -> !to.equals(share.from()))
          .forEach(to -> pairs.add(new Pair(share.from(), to)));
    }
    return pairs;
  }

  private Optional<Source> source(String name) {
    return name.equals(Share.REGISTRAR)
        ? Optional.of(registry)
        : named(name, queriers).map(querier -> new LinkSource(querier, clock));
  }

  /** The oldest service of the link, since a successor may come before it has left. */
  private static <T extends LinkService> Optional<T> named(String name, Iterable<T> services) {
    for (T service : services) {
      if (service.linkName().equals(name)) {
        return Optional.of(service);
      }
    }
    return Optional.empty();
  }
}
