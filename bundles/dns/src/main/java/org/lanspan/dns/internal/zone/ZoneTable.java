package org.lanspan.dns.internal.zone;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Zone;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.common.service.CurrentService;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.xbill.DNS.Name;

/**
 * Finds the DNS server's zones by apex, and remembers for a while those that have gone, in case
 * they are being replaced.
 */
public final class ZoneTable {
  /** One apex of one zone. */
  public record Route(AttachedZone member, Apex apex) {}

  private final Scheduler clock;
  private final Runnable changed;
  private final List<AttachedZone> members = new ArrayList<>();
  private final Map<Name, List<Route>> routes = new HashMap<>();
  private final Set<Observer> observers = new LinkedHashSet<>();
  private DnsSettings settings;
  private boolean attaching;

  public ZoneTable(Scheduler clock, DnsSettings settings, Runnable changed) {
    this.clock = clock;
    this.settings = settings;
    this.changed = changed;
  }

  public void configure(DnsSettings next) {
    boolean renamed =
        !next.domain().toString().equals(settings.domain().toString())
            || !next.hostname().toString().equals(settings.hostname().toString());
    settings = next;
    if (renamed) {
      List<AttachedZone> live = members.stream().filter(member -> !member.gone).toList();
      live.forEach(AttachedZone::detach);
      members.removeAll(live);
      live.forEach(member -> attach(member.zone));
      publish();
    }
  }

  public void add(Zone zone) {
    attach(zone);
    publish();
  }

  public void remove(Zone zone) {
    for (AttachedZone member : List.copyOf(members)) {
      if (member.zone == zone && !member.gone) {
        member.gone = true;
        publish();
        member.detach();
        member.expiry = clock.after(CurrentService.SUCCESSOR_MILLIS, member::expire);
      }
    }
  }

  public void forgetDeparted() {
    members.stream().filter(member -> member.gone).toList().forEach(AttachedZone::expire);
  }

  public void close() {
    members.forEach(AttachedZone::detach);
    members.clear();
    routes.clear();
  }

  /** The routes at the closest apex that has any that pass the test. */
  public List<Route> closest(Name name, Predicate<Route> test) {
    for (int skip = 0; skip < name.labels(); skip++) {
      List<Route> found = routes.get(skip == 0 ? name : new Name(name, skip));
      if (found != null) {
        List<Route> passed = new ArrayList<>(found);
        passed.removeIf(test.negate());
        if (!passed.isEmpty()) {
          return passed;
        }
      }
    }
    return List.of();
  }

  /** The routes at the closest apex that covers the name. A zone that has gone may cover any. */
  List<Route> covering(Name name) {
    return closest(
        name,
        route ->
            route.member.gone
                || name.equals(route.apex.name())
                || route.member.zone.covers(route.apex, name));
  }

  /** Whether the name is the apex of zones that all turn the client away. */
  boolean hides(Name apex, Client client) {
    List<Route> found = routes.get(apex);
    return found != null && found.stream().noneMatch(route -> route.member.lists(client));
  }

  /** The SOA serial of the zones at this apex, or zero. */
  long serial(Name apex, Client client) {
    long serial = 0;
    for (Route route : routes.getOrDefault(apex, List.of())) {
      serial = Math.max(serial, route.member.serial(client));
    }
    return serial;
  }

  /** Zones that are being replaced are included, so that lists of domains do not flicker. */
  List<Apex> apexes(Client client) {
    return members.stream()
        .filter(member -> member.lists(client))
        .flatMap(member -> member.apexes.stream())
        .distinct()
        .toList();
  }

  public Set<Name> names() {
    return Set.copyOf(routes.keySet());
  }

  /** Whoever may see them. */
  Stream<Apex> allApexes() {
    return members.stream().flatMap(member -> member.apexes.stream());
  }

  Stream<Name> browseDomains(Client client) {
    return apexes(client).stream()
        .filter(apex -> apex.role() == Apex.Role.SERVICES)
        .map(Apex::name)
        .distinct()
        .sorted();
  }

  private void attach(Zone zone) {
    AttachedZone member = new AttachedZone(zone);
    members.add(member);
    attaching = true;
    SafeCallback.run(() -> member.attachment = zone.attach(member));
    attaching = false;
    member.readApexes();
  }

  private void publish() {
    members.removeIf(member -> member.expired);
    routes.clear();
    for (AttachedZone member : members) {
      for (Apex apex : member.apexes) {
        routes.computeIfAbsent(apex.name(), name -> new ArrayList<>()).add(new Route(member, apex));
      }
    }
    changed.run();
    for (Observer observer : List.copyOf(observers)) {
      if (observers.contains(observer)) {
        SafeCallback.run(observer.task);
      }
    }
  }

  private static final class Observer {
    final AttachedZone owner;
    final Runnable task;

    Observer(AttachedZone owner, Runnable task) {
      this.owner = owner;
      this.task = task;
    }
  }

  /** One attachment of a zone. */
  final class AttachedZone implements ZoneHost {
    final Zone zone;
    private List<Apex> apexes = new ArrayList<>();
    private Cancellable attachment = Cancellable.DONE;
    private Cancellable expiry = Cancellable.DONE;
    private boolean detached;
    private boolean gone;
    private boolean expired;

    private AttachedZone(Zone zone) {
      this.zone = zone;
    }

    boolean gone() {
      return gone;
    }

    /** Whether it went and no successor came in time. */
    boolean expired() {
      return expired;
    }

    @Override
    public Name domain() {
      return settings.domain();
    }

    @Override
    public Name hostname() {
      return settings.hostname();
    }

    @Override
    public void zoneChanged() {
      if (!gone && !detached && !attaching) {
        readApexes();
        publish();
      }
    }

    @Override
    public List<Name> browseDomains(Client client) {
      return ZoneTable.this.browseDomains(client).toList();
    }

    @Override
    public Cancellable observeBrowseDomains(Runnable task) {
      Observer observer = new Observer(this, task);
      observers.add(observer);
      return () -> observers.remove(observer);
    }

    private boolean lists(Client client) {
      return SafeCallback.holds(() -> zone.admits(client));
    }

    private long serial(Client client) {
      return SafeCallback.get(() -> zone.serial(client), () -> 0L);
    }

    private void readApexes() {
      List<Name> before = apexes.stream().map(Apex::name).toList();
      SafeCallback.run(() -> apexes = new ArrayList<>(zone.apexes()));
      apexes.stream().map(Apex::name).filter(name -> !before.contains(name)).forEach(this::inherit);
    }

    /** Succeeds one zone only, since several may have shared the apex. */
    private void inherit(Name name) {
      for (AttachedZone other : members) {
        if (other.gone && other.apexes.removeIf(apex -> apex.name().equals(name))) {
          return;
        }
      }
    }

    private void detach() {
      detached = true;
      expiry.cancel();
      observers.removeIf(observer -> observer.owner == this);
      SafeCallback.run(attachment::cancel);
      attachment = Cancellable.DONE;
    }

    private void expire() {
      expiry.cancel();
      expired = true;
      publish();
    }
  }
}
