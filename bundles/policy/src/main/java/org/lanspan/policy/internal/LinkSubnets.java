package org.lanspan.policy.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Prefix;

/**
 * Remembers each link's subnets, by which a client's address is matched to a link. They outlast a
 * short outage, so that a replaced bundle or a relay that reconnects does not cost the link's
 * clients their subscriptions.
 */
final class LinkSubnets {
  static final long KEEP_MILLIS = 600_000;

  private final Scheduler clock;
  private final Runnable changed;
  private final Map<String, List<Prefix>> byLink = new HashMap<>();
  private final Map<String, Cancellable> absent = new HashMap<>();

  LinkSubnets(Scheduler clock, Runnable changed) {
    this.clock = clock;
    this.changed = changed;
  }

  Map<String, List<Prefix>> byLink() {
    return byLink;
  }

  void update(String link, LinkState state) {
    if (state instanceof LinkState.Down) {
      lost(link);
      return;
    }
    List<Prefix> gained = new ArrayList<>(state.prefixes());
    gained.removeAll(byLink.getOrDefault(link, List.of()));
    forget(link);
    // An address that another link has taken over must not keep what its last link was granted.
    // Subnets that overlapped all along have taken nothing.
    for (String other : List.copyOf(absent.keySet())) {
      if (overlap(byLink.getOrDefault(other, List.of()), gained)) {
        forget(other);
      }
    }
    byLink.put(link, state.prefixes());
    changed.run();
  }

  void lost(String link) {
    if (byLink.containsKey(link) && !absent.containsKey(link)) {
      absent.put(link, clock.after(KEEP_MILLIS, () -> expire(link)));
    }
  }

  void close() {
    absent.values().forEach(Cancellable::cancel);
  }

  private void expire(String link) {
    forget(link);
    changed.run();
  }

  private void forget(String link) {
    byLink.remove(link);
    Cancellable timer = absent.remove(link);
    if (timer != null) {
      timer.cancel();
    }
  }

  private static boolean overlap(List<Prefix> some, List<Prefix> others) {
    return some.stream().anyMatch(one -> others.stream().anyMatch(one::overlaps));
  }
}
