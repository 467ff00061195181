package org.lanspan.relay.server.internal;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.common.service.ServicesByKey;

/**
 * The links that the relay offers, each matched by name to its {@link MulticastLink} and {@link
 * RateLimiter}.
 */
final class ServedLinks {
  final ServicesByKey<String, MulticastLink> services =
      new ServicesByKey<>(MulticastLink::linkName, (name, next) -> connect());
  final ServicesByKey<String, RateLimiter> limiters =
      new ServicesByKey<>(RateLimiter::linkName, (name, next) -> connect());

  private final Scheduler clock;
  private final Consumer<ServedLink> changed;
  private final Map<Long, ServedLink> byId = new TreeMap<>();
  private Map<String, Long> ids = Map.of();

  ServedLinks(Scheduler clock, Consumer<ServedLink> changed) {
    this.clock = clock;
    this.changed = changed;
  }

  @Nullable ServedLink withId(long id) {
    return byId.get(id);
  }

  Collection<ServedLink> all() {
    return byId.values();
  }

  /** Of two links with one identifier, the one that had it first keeps it. */
  void setIds(Map<String, Long> idsByName) {
    ids = idsByName;
    for (ServedLink served : List.copyOf(byId.values())) {
      if (!Long.valueOf(served.id).equals(ids.get(served.name))) {
        byId.remove(served.id);
        served.close();
      }
    }
    ids.forEach((name, id) -> byId.putIfAbsent(id, new ServedLink(name, id, clock, changed)));
    connect();
  }

  /** Why clients cannot use the link of this name; empty if they can. */
  String whyUnusable(String name) {
    Long id = ids.get(name);
    ServedLink served = id == null ? null : byId.get(id);
    if (served == null) {
      return "it is not a link with an interface and an id";
    }
    if (!served.name.equals(name)) {
      return "link '" + served.name + "' has the same id";
    }
    return served.limiter() == null ? "its queries wait for the ratelimit bundle" : "";
  }

  private void connect() {
    for (ServedLink served : byId.values()) {
      served.setServices(services.get(served.name), limiters.get(served.name));
    }
  }
}
