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

/** The registered names on one link. */
final class LinkAdvertiser {
  private static final int CONFLICTS_SHOWN = 10;

  final Responder responder;
  final Scheduler clock;
  private final Map<Name, Voice> voices = new HashMap<>();
  private final Map<Name, AdvertisedHost> hosts = new HashMap<>();
  private final BiConsumer<Name, String> onConflict;

  LinkAdvertiser(Responder responder, Scheduler clock, BiConsumer<Name, String> onConflict) {
    this.responder = responder;
    this.clock = clock;
    this.onConflict = onConflict;
  }

  /** A link that is down has no say, lest every update wait for it. */
  void review(Review review, List<Holding> proposed) {
    if (responder.linkState() instanceof LinkState.Up) {
      proposed.forEach(holding -> review.add(voice(holding), holding));
    }
  }

  void update(AdvertisedHost next) {
    Name host = next.host();
    AdvertisedHost before = next.holdings().isEmpty() ? hosts.remove(host) : hosts.put(host, next);
    Set<Name> kept = new HashSet<>();
    for (Holding holding : next.holdings()) {
      voice(holding).register(host, holding);
      kept.add(holding.name());
    }
    if (before != null) {
      for (Holding holding : before.holdings()) {
        Voice voice = voices.get(holding.name());
        if (voice != null && !kept.contains(holding.name())) {
          voice.unregister(host);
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
    Voice voice = voices.get(host);
    return voice != null && voice.conflict().isPresent();
  }

  void conflictBegan(Name host, String reason) {
    settleHost(host);
    onConflict.accept(host, reason);
  }

  /** Lets a host's services follow the fate of its name. */
  void settleHost(Name host) {
    for (Holding holding : hosts.getOrDefault(host, AdvertisedHost.none(host)).holdings()) {
      Voice voice = voices.get(holding.name());
      if (voice != null && !holding.name().equals(host)) {
        voice.settle();
      }
    }
  }

  void forget(Name name) {
    voices.remove(name);
  }

  void close() {
    List.copyOf(voices.values()).forEach(Voice::close);
  }

  void describe(StatusItem.Builder item) {
    List<String> conflicts =
        voices.values().stream().flatMap(voice -> voice.conflict().stream()).sorted().toList();
    item.gauge("advertised_names", count(Voice.State.WON))
        .gauge("superseded_names", count(Voice.State.SUPERSEDED))
        .gauge("names_in_conflict", conflicts.size());
    conflicts.stream().limit(CONFLICTS_SHOWN).forEach(item::problem);
  }

  private long count(Voice.State state) {
    return voices.values().stream().filter(voice -> voice.state() == state).count();
  }

  private Voice voice(Holding holding) {
    return voices.computeIfAbsent(holding.name(), name -> new Voice(this, holding));
  }
}
