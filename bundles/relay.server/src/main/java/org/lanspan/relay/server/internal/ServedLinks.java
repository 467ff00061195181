package org.lanspan.relay.server.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Scheduler;

/**
 * The links that the relay offers, each matched by name to its {@link MulticastLink} and {@link
 * RateLimiter}.
 */
final class ServedLinks {
  private final Scheduler clock;
  private final Consumer<ServedLink> changed;
  private final Map<Long, ServedLink> byId = new TreeMap<>();
  private final List<LinkService> services = new ArrayList<>();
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

  void add(LinkService service) {
    services.add(service);
    connect();
  }

  void remove(LinkService service) {
    services.remove(service);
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
      served.setServices(
          oldest(MulticastLink.class, served.name), oldest(RateLimiter.class, served.name));
    }
  }

  /** A successor may come before its predecessor has left. */
  private <T extends LinkService> @Nullable T oldest(Class<T> kind, String name) {
    for (LinkService service : services) {
      if (kind.isInstance(service) && service.linkName().equals(name)) {
        return kind.cast(service);
      }
    }
    return null;
  }
}
