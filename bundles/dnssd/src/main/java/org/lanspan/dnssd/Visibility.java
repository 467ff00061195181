package org.lanspan.dnssd;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Client;
import org.lanspan.wire.Names;
import org.xbill.DNS.Record;

/**
 * Decides, by the rules and by which addresses are usable, which services, hosts and addresses of a
 * source one client is given, and why. Shares, zones and {@code why} all ask this, so that none can
 * disagree with another. Clients with equal visibilities see the same.
 */
public record Visibility(Sight sight, AddressFilter addresses, Route route) {
  private static final Decision NO_RULE = new Decision.NoRule();

  /** How the client asks. */
  public enum Route {
    /** By Multicast DNS, on a link that the source is shared to. */
    LOCAL,
    UNICAST,
    /** By unicast DNS, from where the site's private addresses mean nothing. */
    UNICAST_OTHER_REALM
  }

  public static Visibility inLocal(Rules rules, AddressFilter source, String link) {
    return new Visibility(rules.sightOnLink(source.source(), link), source, Route.LOCAL);
  }

  public static Visibility byUnicast(
      Rules rules, AddressFilter source, Audience visibleTo, Client client) {
    return new Visibility(
        rules.sight(source.source(), visibleTo, client),
        source,
        client.sameRealm() ? Route.UNICAST : Route.UNICAST_OTHER_REALM);
  }

  /** The shares through which the client sees; none if it sees the whole source. */
  public List<Share> shares() {
    return sight instanceof Sight.Through through ? through.shares() : List.of();
  }

  public boolean seesWholeSource() {
    return sight instanceof Sight.All;
  }

  /** Whether it sees hosts, aliases and lone TXTs that belong to no visible service. */
  public boolean seesEveryHost() {
    return seesWholeSource() || shares().stream().anyMatch(Visibility::hasNoSelector);
  }

  /** False if the name alone shows that nothing of it is visible, so that nobody need be asked. */
  public boolean mayShow(DnsSdName name) {
    return switch (name.kind()) {
      case SERVICE_TYPE, SUBTYPE -> sight.coversType(name.name());
      case INSTANCE -> sight.shows(name.name()) || (name.isDeviceInfo() && !sight.isNothing());
      case TYPE_LIST, HOST -> !sight.isNothing();
      case REVERSE -> route == Route.LOCAL ? seesEveryHost() : !sight.isNothing();
      case DOMAIN_LIST, EMPTY_NON_TERMINAL, OUTSIDE -> seesWholeSource();
    };
  }

  public Decision decide(ServiceInstance service) {
    if (!sight.shows(service.name())) {
      return NO_RULE;
    }
    return service
        .device()
        .map(device -> byAddresses(shareOf(service), device))
        .orElseGet(
            () ->
                new Decision.Unresolved(
                    service.name(), "no SRV of " + Names.text(service.name()) + " was heard"));
  }

  /**
   * Decides on a host or an alias.
   *
   * @param services those that run on it; not read if the client sees every host
   */
  public Decision decide(Device device, Supplier<Stream<ServiceInstance>> services) {
    if (seesEveryHost()) {
      return byAddresses(shares().stream().filter(Visibility::hasNoSelector).findFirst(), device);
    }
    return services
        .get()
        .flatMap(service -> shareOf(service).stream())
        .findFirst()
        .map(share -> byAddresses(Optional.of(share), device))
        .orElse(NO_RULE);
  }

  /**
   * Whether it sees a TXT that has no PTR or SRV.
   *
   * @param services those that have the name among their {@link ServiceInstance#deviceInfoNames}
   */
  public boolean showsLoneTxt(DnsSdName name, Supplier<Stream<ServiceInstance>> services) {
    return seesEveryHost()
        || (name.isDeviceInfo()
            && (shares().stream().anyMatch(it -> !it.types().isEmpty() && it.shows(name.name()))
                || services.get().anyMatch(service -> shareOf(service).isPresent())));
  }

  /** The kind of address, such as {@code link-local}, if the client is not given it. */
  public Optional<String> objection(InetAddress address) {
    Optional<String> objection = addresses.objection(address, route != Route.UNICAST_OTHER_REALM);
    // In .local a client takes every address for one of its own link.
    return route == Route.LOCAL ? objection.or(() -> addresses.unroutable(address)) : objection;
  }

  private Decision byAddresses(Optional<Share> share, Device device) {
    List<Record> records = device.addressRecords();
    List<InetAddress> all = new ArrayList<>(records.size());
    List<Record> usable = new ArrayList<>(records.size());
    for (Record record : records) {
      InetAddress address = Device.address(record);
      all.add(address);
      if (objection(address).isEmpty()) {
        usable.add(record);
      }
    }
    boolean elsewhere = addresses.isElsewhere(all);
    if (elsewhere) {
      usable.clear();
    }
    if (!usable.isEmpty() || device.isOutside()) {
      return new Decision.Shown(
          share, usable.size() == records.size() ? records : List.copyOf(usable));
    }
    String host = Names.text(device.host());
    if (all.isEmpty()) {
      return new Decision.Unresolved(device.host(), "no address of " + host + " was heard");
    }
    String kinds =
        all.stream()
            .flatMap(address -> objection(address).stream())
            .distinct()
            .collect(Collectors.joining(" and "));
    return new Decision.Unusable(
        device.host(), host + " has only " + kinds + " addresses", elsewhere);
  }

  /** The first share that shows it; empty too for a client that sees the whole source. */
  public Optional<Share> shareOf(ServiceInstance service) {
    for (Share share : shares()) {
      if (share.shows(service.name())) {
        return Optional.of(share);
      }
    }
    return Optional.empty();
  }

  private static boolean hasNoSelector(Share share) {
    return share.types().isEmpty() && share.names().isEmpty();
  }
}
