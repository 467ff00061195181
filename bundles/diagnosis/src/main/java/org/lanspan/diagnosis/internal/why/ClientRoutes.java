package org.lanspan.diagnosis.internal.why;

import java.net.InetAddress;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.api.policy.Share;
import org.lanspan.api.zone.Client;
import org.lanspan.dnssd.Decision;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;
import org.lanspan.dnssd.Visibility;
import org.lanspan.wire.Names;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;

/**
 * Tells whether a client gets a service by unicast DNS and in .local, with the reason in words.
 * {@link Visibility} decides.
 */
final class ClientRoutes {
  /**
   * One way by which a service may reach a client.
   *
   * @param addressRecords those that the client is given this way
   * @param defect what closes it although a rule opens it
   */
  record Route(
      boolean open, String reason, List<Record> addressRecords, Optional<ServiceDefect> defect) {
    static Route closed(String reason) {
      return new Route(false, reason, List.of(), Optional.empty());
    }

    /** The route that this rule opens, unless the decision is against the service. */
    static Route by(String rule, ServiceInstance service, Decision decision) {
      Optional<ServiceDefect> defect = ServiceDefect.of(service, decision);
      return defect.isEmpty() && decision instanceof Decision.Shown shown
          ? new Route(true, rule, shown.addressRecords(), defect)
          : new Route(false, rule + ", but " + defect.orElseThrow().reason(), List.of(), defect);
    }
  }

  private final GatewaySnapshot gateway;
  private final CatalogSnapshot source;
  private final ClientGroup viewer;
  private final List<CachedVisibility> unicast;
  private final Optional<CachedVisibility> local;
  private final boolean advertised;

  ClientRoutes(GatewaySnapshot gateway, CatalogSnapshot source, ClientGroup viewer) {
    this.gateway = gateway;
    this.source = source;
    this.viewer = viewer;
    unicast =
        viewer.clients().stream()
            .map(
                it ->
                    Visibility.byUnicast(gateway.rules(), source.filter(), source.visibleTo(), it))
            .distinct()
            .sorted(Comparator.comparing(it -> !it.seesWholeSource()))
            .map(source::cached)
            .toList();
    advertised =
        source.name().equals(Share.REGISTRAR)
            && viewer.link().filter(gateway::advertisesOn).isPresent();
    local =
        viewer
            .link()
            .map(
                link ->
                    advertised
                        ? source.withoutRules(Visibility.Route.LOCAL)
                        : source.cached(
                            Visibility.inLocal(gateway.rules(), source.filter(), link)));
  }

  /** The route that it would have if a rule showed it everything. */
  Route withoutRules(ServiceInstance service) {
    Visibility.Route route =
        viewer.sameRealm() ? Visibility.Route.UNICAST : Visibility.Route.UNICAST_OTHER_REALM;
    return Route.by("", service, source.withoutRules(route).decide(service));
  }

  /** For a link, the best of what the clients of its subnets see. */
  Route unicast(ServiceInstance service) {
    if (unicast.isEmpty()) {
      return Route.closed(whyNotServed());
    }
    return unicast.stream()
        .flatMap(visibility -> byRule(visibility, service, this::whyAll).stream())
        .min(Comparator.comparing(route -> !route.open()))
        .orElseGet(() -> Route.closed(whyNoUnicastRule(service)));
  }

  Route local(ServiceInstance service) {
    String link = viewer.link().orElse(null);
    if (link == null) {
      return Route.closed(viewer.name() + " is on none of the links");
    } else if (viewer.isOn(source)) {
      String reason = "both are on " + link + ", so the device answers by itself";
      return new Route(true, reason, List.of(), Optional.empty());
    }
    Route route =
        byRule(local.orElseThrow(), service, () -> "srp advertises its registrations on " + link)
            .orElseGet(() -> Route.closed(whyNoShare(local.stream(), service)));
    if (!route.open() || advertised) {
      return route;
    } else if (!gateway.runs("share")) {
      return Route.closed(route.reason() + ", but the share bundle is not running");
    }
    return gateway
        .source(link)
        .flatMap(there -> sameName(there, service))
        .map(name -> Route.closed("a device on " + link + " has the " + name + ", and wins"))
        .orElse(route);
  }

  /**
   * For the status page: {@code o} on its own link, {@code d} by unicast DNS, {@code l} in .local,
   * {@code b} both, and {@code -} not at all.
   */
  char letter(ServiceInstance service) {
    if (viewer.isOn(source)) {
      return 'o';
    }
    boolean inLocal = local(service).open();
    return unicast(service).open() ? (inLocal ? 'b' : 'd') : (inLocal ? 'l' : '-');
  }

  /** Whether unicast depends on who asks, which a resolver in between would hide. */
  boolean needsClientSubnet() {
    return !source.visibleTo().isEmpty();
  }

  private String whyNotServed() {
    if (!gateway.runs("dns")) {
      return "the dns bundle is not running";
    }
    return viewer.link().isPresent()
        ? viewer.link().get() + " is down, or has no subnet"
        : viewer.name() + " is on no link and in no 'allow' prefix, so it is refused";
  }

  private String whyAll() {
    for (Client client : viewer.clients()) {
      Optional<String> entry = source.visibleTo().match(client, gateway.rules().subnets());
      if (entry.isPresent()) {
        return source.name() + " is visible_to " + entry.get();
      }
    }
    return source.name() + " has no visible_to, so it is open to every client";
  }

  /** Empty if no rule shows the service. */
  private static Optional<Route> byRule(
      CachedVisibility cached, ServiceInstance service, Supplier<String> whyAll) {
    Decision decision = cached.decide(service);
    if (decision instanceof Decision.NoRule) {
      return Optional.empty();
    }
    String rule =
        cached
            .visibility
            .shareOf(service)
            .map(it -> "share '" + it.name() + "' shows it to " + it.to())
            .orElseGet(whyAll);
    return Optional.of(Route.by(rule, service, decision));
  }

  private String whyNoUnicastRule(ServiceInstance service) {
    boolean resolver = viewer.clients().stream().allMatch(client -> client.knownBits() == 0);
    String rest =
        resolver
            ? viewer.name() + " counts as a resolver, which has to name its client"
            : whyNoShare(unicast.stream(), service);
    return source.name() + " is visible_to only " + source.visibleTo() + ", and " + rest;
  }

  private String whyNoShare(Stream<CachedVisibility> visibilities, ServiceInstance service) {
    List<Share> shares =
        visibilities.flatMap(it -> it.visibility.shares().stream()).distinct().toList();
    return shares.isEmpty()
        ? "no share goes from " + source.name() + " to " + viewer.link().orElse(viewer.name())
        : shares.stream().map(it -> whyNot(it, service)).collect(Collectors.joining("; "));
  }

  private static String whyNot(Share share, ServiceInstance service) {
    String start = "share '" + share.name() + "' has only ";
    return share.coversType(service.name())
        ? start + "the names '" + String.join("', '", share.names()) + "'"
        : start
            + share.types().stream()
                .map(type -> DnsSdName.of(type).serviceTypeText())
                .collect(Collectors.joining(", "));
  }

  /** The same records there are no conflict: they are the device's own, or a second gateway's. */
  private static Optional<String> sameName(CatalogSnapshot there, ServiceInstance service) {
    Optional<SRVRecord> theirs = there.srv(service);
    if (theirs.isPresent()) {
      return Optional.of("same name").filter(it -> !theirs.equals(service.srv()));
    }
    return service
        .device()
        .filter(
            device -> {
              List<InetAddress> addresses = there.addresses(device.name());
              return !addresses.isEmpty() && Collections.disjoint(addresses, device.addresses());
            })
        .map(device -> "host name " + Names.text(device.name()));
  }
}
