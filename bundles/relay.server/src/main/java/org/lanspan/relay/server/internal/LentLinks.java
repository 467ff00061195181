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

/** Joins each link's identifier to the services that have its name. */
final class LentLinks {
  private final Scheduler clock;
  private final Consumer<LentLink> changed;
  private final Map<Long, LentLink> byId = new TreeMap<>();
  private final List<LinkService> services = new ArrayList<>();
  private Map<String, Long> ids = Map.of();

  LentLinks(Scheduler clock, Consumer<LentLink> changed) {
    this.clock = clock;
    this.changed = changed;
  }

  @Nullable LentLink withId(long id) {
    return byId.get(id);
  }

  Collection<LentLink> all() {
    return byId.values();
  }

  /** Of two links with one identifier, the one that had it first keeps it. */
  void identify(Map<String, Long> idsByName) {
    ids = idsByName;
    for (LentLink lent : List.copyOf(byId.values())) {
      if (!Long.valueOf(lent.id).equals(ids.get(lent.name))) {
        byId.remove(lent.id);
        lent.close();
      }
    }
    ids.forEach((name, id) -> byId.putIfAbsent(id, new LentLink(name, id, clock, changed)));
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

  /** What keeps a link of this name from being lent; empty if nothing does. */
  String obstacle(String name) {
    Long id = ids.get(name);
    LentLink lent = id == null ? null : byId.get(id);
    if (lent == null) {
      return "it is not a link with an interface and an id";
    }
    if (!lent.name.equals(name)) {
      return "link '" + lent.name + "' has the same id";
    }
    return lent.limiter() == null ? "its queries wait for the ratelimit bundle" : "";
  }

  private void connect() {
    for (LentLink lent : byId.values()) {
      lent.use(oldest(MulticastLink.class, lent.name), oldest(RateLimiter.class, lent.name));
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
