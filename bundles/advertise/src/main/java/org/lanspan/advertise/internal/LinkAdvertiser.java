package org.lanspan.advertise.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.status.StatusItem;
import org.xbill.DNS.Name;

/** Advertises the names of SRP registrations on one link, and reports their conflicts. */
final class LinkAdvertiser {
  private static final int CONFLICTS_SHOWN = 10;

  final Responder responder;
  final Scheduler clock;
  private final Map<Name, AdvertisedName> names = new HashMap<>();
  private final Map<Name, AdvertisedHost> hosts = new HashMap<>();
  private final BiConsumer<Name, String> onConflict;

  LinkAdvertiser(Responder responder, Scheduler clock, BiConsumer<Name, String> onConflict) {
    this.responder = responder;
    this.clock = clock;
    this.onConflict = onConflict;
  }

  /** A link that is down is not probed, or every update would wait for it. */
  void review(UpdateReview review, List<Holding> proposed) {
    if (responder.linkState() instanceof LinkState.Up) {
      proposed.forEach(holding -> review.add(advertisedName(holding), holding));
    }
  }

  void update(AdvertisedHost next) {
    Name host = next.host();
    AdvertisedHost before = next.holdings().isEmpty() ? hosts.remove(host) : hosts.put(host, next);
    Set<Name> kept = new HashSet<>();
    for (Holding holding : next.holdings()) {
      advertisedName(holding).register(host, holding);
      kept.add(holding.name());
    }
    if (before != null) {
      for (Holding holding : before.holdings()) {
        AdvertisedName advertised = names.get(holding.name());
        if (advertised != null && !kept.contains(holding.name())) {
          advertised.unregister(host);
        }
      }
    }
  }

  /** Advertises these and no others. */
  void replaceAll(Map<Name, AdvertisedHost> all) {
    all.values().forEach(this::update);
    for (Name host : List.copyOf(hosts.keySet())) {
      if (!all.containsKey(host)) {
        update(AdvertisedHost.none(host));
      }
    }
  }

  boolean isInConflict(Name host) {
    AdvertisedName advertised = names.get(host);
    return advertised != null && advertised.conflict().isPresent();
  }

  void conflictBegan(Name host, String reason) {
    updateServiceClaims(host);
    onConflict.accept(host, reason);
  }

  /** A host's services are advertised only while the host's name is not in conflict. */
  void updateServiceClaims(Name host) {
    for (Holding holding : hosts.getOrDefault(host, AdvertisedHost.none(host)).holdings()) {
      AdvertisedName advertised = names.get(holding.name());
      if (advertised != null && !holding.name().equals(host)) {
        advertised.updateClaim();
      }
    }
  }

  void forget(Name name) {
    names.remove(name);
  }

  void close() {
    List.copyOf(names.values()).forEach(AdvertisedName::close);
  }

  void describe(StatusItem.Builder item) {
    List<String> conflicts =
        names.values().stream()
            .flatMap(advertised -> advertised.conflict().stream())
            .sorted()
            .toList();
    item.gauge("advertised_names", count(AdvertisedName.State.WON))
        .gauge("superseded_names", count(AdvertisedName.State.SUPERSEDED))
        .gauge("names_in_conflict", conflicts.size());
    conflicts.stream().limit(CONFLICTS_SHOWN).forEach(item::problem);
  }

  private long count(AdvertisedName.State state) {
    return names.values().stream().filter(advertised -> advertised.state() == state).count();
  }

  private AdvertisedName advertisedName(Holding holding) {
    return names.computeIfAbsent(holding.name(), name -> new AdvertisedName(this, holding));
  }
}
