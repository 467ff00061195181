package org.lanspan.dns.internal.zone;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Query;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.dns.internal.zone.ZoneTable.Route;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;

/**
 * Decides whether a DNS question goes to a zone, is answered by the server itself, or is refused.
 */
public record ZoneRouter(ZoneTable zones, AdministrativeRecords administrative) {
  public static final Answer.Refused NOT_OURS =
      new Answer.Refused("the name is in none of our zones");
  static final Answer.Failed ZONE_FAILED = new Answer.Failed("the zone failed; see the log");

  private static final Answer HIDDEN = new Answer.Refused("the zone is not for this client");
  private static final Answer UNNAMED =
      new Answer.Refused("the zone has visible_to, and the forwarder names no client");
  private static final Answer NO_ZONE = new Answer.NoData("no link or zone has this name", true);

  /** Where a question goes. */
  sealed interface Target {}

  /** The server has the answer. */
  record Known(Answer answer) implements Target {}

  /** A zone is to be asked. */
  record Ask(ZoneTable.AttachedZone attached, Apex apex) implements Target {}

  /** The zone has gone and its successor may yet come. */
  record Await(ZoneTable.AttachedZone attached) implements Target {}

  Target route(Query query) {
    return SafeCallback.get(() -> find(query), () -> new Known(ZONE_FAILED));
  }

  Optional<Apex> apexOf(Name name) {
    List<Route> routes =
        SafeCallback.get(() -> routes(name), () -> zones.closest(name, route -> true));
    return Optional.ofNullable(routes.isEmpty() ? ownApex(name) : routes.get(0).apex());
  }

  /** The zone that speaks for a question: for DS, the parent if it is here (RFC 4035 §3.1.4.1). */
  public Name zoneOf(Query query) {
    Name name = query.name();
    Optional<Apex> parent =
        query.type() == Type.DS && name.labels() > 1 ? apexOf(new Name(name, 1)) : Optional.empty();
    return parent.or(() -> apexOf(name)).map(Apex::name).orElse(name);
  }

  private Target find(Query query) {
    Name name = query.name();
    if (query.type() == Type.DS
        && zoneOf(query).equals(name)
        && administrative.signer.get() != null) {
      // Without the parent there is no DS to give, and the apex has no other record of this type.
      return find(new Query(name, Type.NULL, query.client()));
    }
    List<Route> routes = routes(name);
    if (routes.isEmpty()) {
      Apex apex = ownApex(name);
      return new Known(apex == null ? NOT_OURS : outsideZones(apex, query));
    }
    boolean isHostname = name.equals(zones.settings().hostname());
    Route gone = null;
    boolean hidden = false;
    for (Route route : routes) {
      if (route.attached().gone() && !isHostname) {
        gone = gone == null ? route : gone;
      } else if (isHostname
          || isKey(query, route.apex())
          || listsDomains(name, route.apex())
          || route.attached().zone.admits(query.client())
          || administrative.leadsToRegistrar(name, route.apex())) {
        Answer answer = administrative.answer(route.apex(), query);
        return answer != null ? new Known(answer) : new Ask(route.attached(), route.apex());
      } else {
        hidden = true;
      }
    }
    Answer refusal = query.client().knownBits() == 0 ? UNNAMED : HIDDEN;
    return gone == null || hidden ? new Known(refusal) : new Await(gone.attached());
  }

  /** A client looks under its own subnet, which it may not read, and is told only what it sees. */
  private static boolean listsDomains(Name name, Apex apex) {
    return apex.role() == Apex.Role.REVERSE && AdministrativeRecords.isEnumeration(name);
  }

  /** A validating forwarder fetches keys for itself, naming no client. All zones have the same. */
  private boolean isKey(Query query, Apex apex) {
    return (query.type() == Type.DNSKEY || query.type() == Type.DS)
        && administrative.signer.get() != null
        && query.name().equals(apex.name());
  }

  private Answer outsideZones(Apex apex, Query query) {
    Answer answer = administrative.answer(apex, query);
    if (answer != null) {
      return answer;
    }
    return query.type() == Type.NSEC ? administrative.nsec(query.name(), List.of()) : NO_ZONE;
  }

  /** The zones whose name it is; none if the server's domain is closer than any. */
  private List<Route> routes(Name name) {
    List<Route> routes =
        zones.covering(AdministrativeRecords.isEnumeration(name) ? new Name(name, 3) : name);
    if (routes.isEmpty()) {
      // A zone that covers part of its apex knows nothing of the server's names there.
      routes =
          zones.closest(
              name,
              route ->
                  AdministrativeRecords.isEnumeration(name)
                      || administrative.isProtocol(name, route.apex()));
    }
    Name domain = zones.settings().domain();
    boolean domainIsCloser =
        !routes.isEmpty()
            && routes.get(0).apex().name().labels() < domain.labels()
            && name.subdomain(domain);
    return domainIsCloser ? List.of() : routes;
  }

  /** A host name outside the domain is a zone of one name. */
  private @Nullable Apex ownApex(Name name) {
    DnsSettings settings = zones.settings();
    if (name.subdomain(settings.domain())) {
      return new Apex(settings.domain(), Apex.Role.HOSTS, List.of());
    }
    return name.equals(settings.hostname())
        ? new Apex(settings.hostname(), Apex.Role.HOSTS, List.of())
        : null;
  }
}
