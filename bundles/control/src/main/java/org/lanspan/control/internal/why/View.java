package org.lanspan.control.internal.why;

import java.net.InetAddress;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Client;
import org.xbill.DNS.SRVRecord;

/** What the rules let one viewer see of one source. {@code Rules} decides, and this finds words. */
final class View {
  /** One way by which a service may reach a client. */
  record Route(boolean open, String reason) {}

  private final Site site;
  private final Source source;
  private final Viewer viewer;
  private final List<Sight> unicast;

  View(Site site, Source source, Viewer viewer) {
    this.site = site;
    this.source = source;
    this.viewer = viewer;
    unicast =
        viewer.clients().stream()
            .map(client -> site.rules().sight(source.name, source.visibleTo, client))
            .toList();
  }

  Route unicast(Instance instance) {
    if (unicast.isEmpty()) {
      return new Route(false, whyNotServed());
    }
    if (unicast.contains(Sight.ALL)) {
      return new Route(true, whyAll());
    }
    List<Share> shares =
        unicast.stream()
            .flatMap(sight -> ((Sight.Through) sight).shares().stream())
            .distinct()
            .toList();
    Route route = through(shares, instance);
    if (route.open()) {
      return route;
    }
    boolean resolver = viewer.clients().stream().allMatch(client -> client.knownBits() == 0);
    String rest =
        resolver
            ? viewer.name() + " counts as a resolver, which has to name its client"
            : route.reason();
    return new Route(
        false, source.name + " is visible_to only " + source.visibleTo + ", and " + rest);
  }

  Route local(Instance instance) {
    String link = viewer.link().orElse(null);
    if (link == null) {
      return new Route(false, viewer.name() + " is on none of the links");
    } else if (viewer.isOn(source)) {
      return new Route(true, "both are on " + link + ", so the device answers by itself");
    } else if (source.name.equals(Share.REGISTRAR) && site.has("advertise", link)) {
      return new Route(true, "srp advertises its registrations on " + link);
    }
    Route route = through(site.rules().sightOnLink(source.name, link).shares(), instance);
    if (!route.open()) {
      return route;
    } else if (!site.runs("share")) {
      return new Route(false, route.reason() + ", but the share bundle is not running");
    }
    return site.source(link)
        .flatMap(there -> rival(there, instance))
        .map(name -> new Route(false, "a device on " + link + " has the " + name + ", and wins"))
        .orElse(route);
  }

  /** Whether unicast depends on who asks, which a resolver in between would hide. */
  boolean needsClientSubnet() {
    return !source.visibleTo.isEmpty();
  }

  private String whyNotServed() {
    if (!site.runs("dns")) {
      return "the dns bundle is not running";
    }
    return viewer.link().isPresent()
        ? viewer.link().get() + " is down, or has no subnet"
        : viewer.name() + " is on no link and in no 'allow' prefix, so it is refused";
  }

  private String whyAll() {
    for (Client client : viewer.clients()) {
      Optional<String> entry = source.visibleTo.match(client, site.rules().subnets());
      if (entry.isPresent()) {
        return source.name + " is visible_to " + entry.get();
      }
    }
    return source.name + " has no visible_to, so it is open to every client";
  }

  private Route through(List<Share> shares, Instance instance) {
    for (Share share : shares) {
      if (share.shows(instance.name())) {
        return new Route(true, "share '" + share.name() + "' shows it to " + share.to());
      }
    }
    String whom = viewer.link().orElse(viewer.name());
    return new Route(
        false,
        shares.isEmpty()
            ? "no share goes from " + source.name + " to " + whom
            : shares.stream().map(it -> miss(it, instance)).collect(Collectors.joining("; ")));
  }

  private static String miss(Share share, Instance instance) {
    String start = "share '" + share.name() + "' has only ";
    return share.coversType(instance.name())
        ? start + "the names '" + String.join("', '", share.names()) + "'"
        : start + share.types().stream().map(Instance::typeText).collect(Collectors.joining(", "));
  }

  /** The same records there are no rival: they are the device's other leg, or a second gateway. */
  private static Optional<String> rival(Source there, Instance instance) {
    Optional<SRVRecord> theirs = there.srv(instance.name());
    if (theirs.isPresent() && !theirs.equals(instance.srv())) {
      return Optional.of("same name");
    }
    List<InetAddress> addresses =
        instance.srv().map(srv -> there.addresses(srv.getTarget())).orElse(List.of());
    return theirs.isEmpty()
            && !addresses.isEmpty()
            && Collections.disjoint(addresses, instance.addresses())
        ? Optional.of("host name " + instance.host())
        : Optional.empty();
  }
}
