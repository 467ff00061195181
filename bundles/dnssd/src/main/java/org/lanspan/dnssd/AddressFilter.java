package org.lanspan.dnssd;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Suppression;
import org.lanspan.api.zone.Client;

/**
 * Which of a source's addresses are of no use on other links (RFC 8766 §5.5.2).
 *
 * @param source a link's name, or {@link Share#REGISTRAR}
 * @param ownSubnets the source's, as its link has them now
 * @param subnets every link's, as the rules have them
 * @param enabled the link's {@code suppress_unusable}
 */
public record AddressFilter(
    String source, List<Prefix> ownSubnets, Map<String, List<Prefix>> subnets, boolean enabled)
    implements Suppression {
  /** Registered devices are on any link. */
  public static final AddressFilter REGISTRATIONS =
      new AddressFilter(Share.REGISTRAR, List.of(), Map.of(), true);

  /** The objection to an address that a reflector has brought, or that a container has taken. */
  public static final String ANOTHER_LINK = "another link's";

  /**
   * The filter behind a catalog's suppression. One that has none is taken to hold registrations.
   */
  public static AddressFilter of(Suppression suppression) {
    return suppression instanceof AddressFilter filter ? filter : REGISTRATIONS;
  }

  @Override
  public Optional<String> objection(InetAddress address, boolean sameRealm) {
    if (!enabled) {
      return Optional.empty();
    }
    return unroutable(address)
        .or(() -> Optional.of(ANOTHER_LINK).filter(it -> isOnAnotherLink(address)))
        .or(() -> Optional.of("private").filter(it -> !sameRealm && Addresses.isPrivate(address)));
  }

  /** The objection to an address that no router forwards to, whether or not this is enabled. */
  Optional<String> unroutable(InetAddress address) {
    if (address.isLinkLocalAddress()) {
      return Optional.of("link-local");
    }
    boolean strayLoopback = address.isLoopbackAddress() && !isIn(ownSubnets, address);
    return strayLoopback || address.isAnyLocalAddress() || address.isMulticastAddress()
        ? Optional.of("unroutable")
        : Optional.empty();
  }

  /**
   * Whether a host with these addresses is on another link and not on this one. An address of no
   * link tells nothing: a Thread border router advertises its mesh's devices.
   */
  boolean isElsewhere(List<InetAddress> addresses) {
    return enabled
        && addresses.stream().noneMatch(this::isOnSource)
        && addresses.stream().anyMatch(this::isOnAnotherLink);
  }

  private boolean isOnAnotherLink(InetAddress address) {
    return !isOnSource(address) && subnets.values().stream().anyMatch(it -> isIn(it, address));
  }

  private boolean isOnSource(InetAddress address) {
    return subnets.containsKey(source)
        ? new Audience(List.of(source), List.of())
            .match(new Client(address, true), subnets)
            .isPresent()
        : isIn(ownSubnets, address);
  }

  private static boolean isIn(List<Prefix> prefixes, InetAddress address) {
    return prefixes.stream().anyMatch(prefix -> prefix.contains(address));
  }
}
