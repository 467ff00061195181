package org.lanspan.share.internal.route;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender.Demand;
import org.xbill.DNS.Name;

/**
 * Merges clients' mDNS browses of one type that come close together, since each looks at a whole
 * list.
 */
final class BrowsePacer {
  static final long PAUSE_MILLIS = 100;

  private record Merged(Demand demand, Consumer<Demand> handler) {}

  private final Scheduler clock;
  private final Map<Name, Cancellable> pauses = new HashMap<>();
  private final Map<Name, Merged> waiting = new HashMap<>();

  BrowsePacer(Scheduler clock) {
    this.clock = clock;
  }

  /** Hands it on now, or soon as one with the others. Only what all their clients know is known. */
  void take(Demand demand, Consumer<Demand> handler) {
    Name name = demand.question().name();
    if (pauses.containsKey(name)) {
      waiting.merge(name, new Merged(demand, handler), BrowsePacer::merge);
    } else {
      pauses.put(name, clock.after(PAUSE_MILLIS, () -> endPause(name)));
      handler.accept(demand);
    }
  }

  void clear() {
    pauses.values().forEach(Cancellable::cancel);
    pauses.clear();
    waiting.clear();
  }

  private void endPause(Name name) {
    pauses.remove(name);
    Merged merged = waiting.remove(name);
    if (merged != null) {
      take(merged.demand, merged.handler);
    }
  }

  private static Merged merge(Merged first, Merged next) {
    Set<Name> known = new HashSet<>(next.demand.known());
    known.retainAll(first.demand.known());
    return new Merged(
        new Demand(next.demand.question(), next.demand.client(), known), first.handler);
  }
}
