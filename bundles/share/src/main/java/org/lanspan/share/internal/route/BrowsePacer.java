package org.lanspan.share.internal.route;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender.Demand;
import org.xbill.DNS.Name;

/**
 * Merges clients' mDNS browses of one type that come close together, since each looks at a whole
 * list.
 */
final class BrowsePacer {
  static final long REST_MILLIS = 100;

  private static final class Rest {
    Cancellable timer = Cancellable.DONE;
    @Nullable Demand waiting;
    Consumer<Demand> handler;

    Rest(Consumer<Demand> handler) {
      this.handler = handler;
    }
  }

  private final Scheduler clock;
  private final Map<Name, Rest> rests = new HashMap<>();

  BrowsePacer(Scheduler clock) {
    this.clock = clock;
  }

  /** Hands it on now, or soon as one with the others. Only what all their clients know is known. */
  void take(Demand demand, Consumer<Demand> handler) {
    Name name = demand.question().name();
    Rest rest = rests.get(name);
    if (rest == null) {
      rest = new Rest(handler);
      rest.timer = clock.after(REST_MILLIS, () -> endRest(name));
      rests.put(name, rest);
      handler.accept(demand);
      return;
    }
    Set<Name> known = new HashSet<>(demand.known());
    if (rest.waiting != null) {
      known.retainAll(rest.waiting.known());
    } else {
      rest.handler = handler;
    }
    rest.waiting = new Demand(demand.question(), demand.client(), known);
  }

  void clear() {
    rests.values().forEach(rest -> rest.timer.cancel());
    rests.clear();
  }

  private void endRest(Name name) {
    Rest rest = rests.remove(name);
    if (rest != null && rest.waiting != null) {
      take(rest.waiting, rest.handler);
    }
  }
}
