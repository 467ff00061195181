package org.lanspan.dns.internal.zone;

import java.util.ArrayList;
import java.util.HashMap;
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
 * Attaches zones to the DNS server, finds them by apex, lists their browse domains, and keeps the
 * place of one that has left for its successor.
 */
public final class ZoneTable {
  /** One apex of one zone. */
  public record Route(AttachedZone attached, Apex apex) {}

  private final Scheduler clock;
  private final Runnable changed;
  private final List<AttachedZone> attachedZones = new ArrayList<>();
  private final Map<Name, List<Route>> routes = new HashMap<>();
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
      List<AttachedZone> live = attachedZones.stream().filter(attached -> !attached.gone).toList();
      live.forEach(AttachedZone::detach);
      attachedZones.removeAll(live);
      live.forEach(attached -> attach(attached.zone));
      rebuildRoutes();
    }
  }

  public DnsSettings settings() {
    return settings;
  }

  public void add(Zone zone) {
    attach(zone);
    rebuildRoutes();
  }

  public void remove(Zone zone) {
    for (AttachedZone attached : List.copyOf(attachedZones)) {
      if (attached.zone == zone && !attached.gone) {
        attached.gone = true;
        rebuildRoutes();
        attached.detach();
        attached.expiry = clock.after(CurrentService.SUCCESSOR_MILLIS, attached::expire);
      }
    }
  }

  public void forgetDeparted() {
    attachedZones.stream().filter(attached -> attached.gone).toList().forEach(AttachedZone::expire);
  }

  public void close() {
    attachedZones.forEach(AttachedZone::detach);
    attachedZones.clear();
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
            route.attached.gone
                || name.equals(route.apex.name())
                || route.attached.zone.covers(route.apex, name));
  }

  /** Whether the name is the apex of zones that all turn the client away. */
  boolean hides(Name apex, Client client) {
    List<Route> found = routes.get(apex);
    return found != null && found.stream().noneMatch(route -> route.attached.admits(client));
  }

  /** The SOA serial of the zones at this apex, or zero. */
  long serial(Name apex, Client client) {
    long serial = 0;
    for (Route route : routes.getOrDefault(apex, List.of())) {
      serial = Math.max(serial, route.attached.serial(client));
    }
    return serial;
  }

  /** Zones that are being replaced are included, so that lists of domains do not flicker. */
  List<Apex> apexes(Client client) {
    return attachedZones.stream()
        .filter(attached -> attached.admits(client))
        .flatMap(attached -> attached.apexes.stream())
        .distinct()
        .toList();
  }

  public Set<Name> names() {
    return Set.copyOf(routes.keySet());
  }

  /** The apexes of every zone, whichever clients it admits. */
  Stream<Apex> allApexes() {
    return attachedZones.stream().flatMap(attached -> attached.apexes.stream());
  }

  Stream<Name> browseDomains(Client client) {
    return apexes(client).stream()
        .filter(apex -> apex.role() == Apex.Role.SERVICES)
        .map(Apex::name)
        .distinct()
        .sorted();
  }

  private void attach(Zone zone) {
    AttachedZone attached = new AttachedZone(zone);
    attachedZones.add(attached);
    attaching = true;
    SafeCallback.run(() -> attached.attachment = zone.attach(attached));
    attaching = false;
    attached.readApexes();
  }

  private void rebuildRoutes() {
    attachedZones.removeIf(attached -> attached.expired);
    routes.clear();
    for (AttachedZone attached : attachedZones) {
      for (Apex apex : attached.apexes) {
        routes
            .computeIfAbsent(apex.name(), name -> new ArrayList<>())
            .add(new Route(attached, apex));
      }
    }
    changed.run();
    List.copyOf(attachedZones).forEach(AttachedZone::tellObservers);
  }

  /** One attachment of a zone. */
  final class AttachedZone implements ZoneHost {
    final Zone zone;
    private final List<Runnable> observers = new ArrayList<>();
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
        rebuildRoutes();
      }
    }

    @Override
    public List<Name> browseDomains(Client client) {
      return ZoneTable.this.browseDomains(client).toList();
    }

    @Override
    public Cancellable observeBrowseDomains(Runnable task) {
      observers.add(task);
      return () -> observers.remove(task);
    }

    private void tellObservers() {
      List.copyOf(observers).stream().filter(observers::contains).forEach(SafeCallback::run);
    }

    private boolean admits(Client client) {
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
      for (AttachedZone other : attachedZones) {
        if (other.gone && other.apexes.removeIf(apex -> apex.name().equals(name))) {
          return;
        }
      }
    }

    private void detach() {
      detached = true;
      expiry.cancel();
      observers.clear();
      SafeCallback.run(attachment::cancel);
      attachment = Cancellable.DONE;
    }

    private void expire() {
      expiry.cancel();
      expired = true;
      rebuildRoutes();
    }
  }
}
