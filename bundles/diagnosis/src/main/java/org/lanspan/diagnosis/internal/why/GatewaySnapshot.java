package org.lanspan.diagnosis.internal.why;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.server.Admission;
import org.lanspan.api.zone.Client;
import org.lanspan.dnssd.OwnSubnets;
import org.lanspan.wire.SafeText;

/** A copy of the gateway's sharing rules, known services and status at one moment. */
record GatewaySnapshot(
    Rules rules, List<CatalogSnapshot> sources, StatusReport status, Admission server) {
  GatewaySnapshot {
    sources = sources.stream().sorted(Comparator.comparing(CatalogSnapshot::name)).toList();
  }

  /** Reads an address or a link's name, or throws IllegalArgumentException. */
  ClientGroup viewer(String typed) {
    String text = typed.strip();
    if (linkNames().contains(text)) {
      return linkViewer(text);
    }
    InetAddress address;
    try {
      address = Addresses.parse(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "'%s' is neither an IP address nor a link (%s)"
              .formatted(SafeText.of(text.getBytes(UTF_8)), String.join(", ", linkNames())),
          e);
    }
    if (address.isLinkLocalAddress()) {
      throw new IllegalArgumentException(
          text + " is link-local, and could be on any link; give the link's name instead");
    }
    return new ClientGroup(
        Addresses.text(address),
        linkOf(new Client(address, true)),
        server.admit(address).stream().toList());
  }

  /** Every link, then every subnet that a rule names. */
  List<ClientGroup> viewers() {
    Stream<ClientGroup> subnets =
        prefixesInRules()
            .map(it -> new ClientGroup(it.toString(), linkOf(anyIn(it)), clients(List.of(it))));
    return Stream.concat(linkNames().stream().map(this::linkViewer), subnets).toList();
  }

  Optional<CatalogSnapshot> source(String name) {
    return sources.stream().filter(source -> source.name().equals(name)).findAny();
  }

  /** Whether the Advertising Proxy publishes registrations on the link. */
  boolean advertisesOn(String link) {
    return status.ofKind("advertise").anyMatch(item -> item.name().equals(link));
  }

  boolean runs(String bundle) {
    return status
        .bundles()
        .anyMatch(
            it -> it.name().equals("org.lanspan." + bundle) && it.is(ItemState.Bundle.ACTIVE));
  }

  private List<String> linkNames() {
    return status.links().map(StatusReport.Entry::name).toList();
  }

  private Stream<Prefix> prefixesInRules() {
    return Stream.concat(
            sources.stream().map(CatalogSnapshot::visibleTo),
            rules.shares().stream().map(Share::to))
        .flatMap(audience -> audience.prefixes().stream())
        .distinct();
  }

  /** For each subnet, takes the part that is the link's alone and that the fewest rules name. */
  private ClientGroup linkViewer(String link) {
    List<Prefix> named = prefixesInRules().toList();
    Comparator<Prefix> byRules =
        Comparator.comparingLong(part -> named.stream().filter(anyIn(part)::isIn).count());
    List<Prefix> parts =
        rules.subnets().getOrDefault(link, List.of()).stream()
            .flatMap(subnet -> OwnSubnets.partsOf(subnet, link, rules).min(byRules).stream())
            .toList();
    return new ClientGroup(link, Optional.of(link), clients(parts));
  }

  private static Client anyIn(Prefix subnet) {
    return new Client(subnet.network(), true, subnet.length());
  }

  private List<Client> clients(List<Prefix> subnets) {
    return subnets.stream()
        .flatMap(
            subnet ->
                server.admit(subnet.network()).stream()
                    .map(it -> new Client(it.address(), it.sameRealm(), subnet.length())))
        .toList();
  }

  private Optional<String> linkOf(Client client) {
    return new Audience(linkNames(), List.of()).match(client, rules.subnets());
  }
}
