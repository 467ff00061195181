package org.lanspan.share.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender.Demand;
import org.xbill.DNS.Name;

/** What a link's clients have browsed for lately, so that a new rule need not wait for them. */
final class Browses {
  /** A browser asks at least once an hour (RFC 6762 §5.2). */
  static final long MILLIS = 3_900_000;

  static final int MAX = 128;

  private record Heard(Demand demand, long at) {}

  private final Map<Name, Heard> byName = new LinkedHashMap<>();
  private final Scheduler clock;

  Browses(Scheduler clock) {
    this.clock = clock;
  }

  void heard(Demand demand) {
    Name name = demand.question().name();
    Shape shape = Shape.of(name);
    if (shape == Shape.BROWSE || shape == Shape.TYPE_LIST) {
      byName.remove(name);
      byName.put(
          name, new Heard(new Demand(demand.question(), demand.client(), Set.of()), clock.now()));
      if (byName.size() > MAX) {
        byName.remove(byName.keySet().iterator().next());
      }
    }
  }

  List<Demand> recent() {
    return byName.values().stream()
        .filter(heard -> clock.now() - heard.at() < MILLIS)
        .map(Heard::demand)
        .toList();
  }
}
