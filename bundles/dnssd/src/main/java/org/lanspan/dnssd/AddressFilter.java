package org.lanspan.dnssd;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Suppression;
import org.lanspan.api.zone.Client;

/**
 * Decides which addresses heard on a link are withheld from other links: link-local, unroutable,
 * another link's, or private for a client in another realm (RFC 8766 §5.5.2).
 *
 * @param source a link's name, or {@link Share#REGISTRAR}
 * @param ownSubnets the source's, as its link has them now
 * @param subnets every link's, as the rules have them
 * @param enabled the link's {@code suppress_unusable}
 */
public record AddressFilter(
    String source, List<Prefix> ownSubnets, Map<String, List<Prefix>> subnets, boolean enabled)
    implements Suppression {
  /**
   * Registered devices are on any link. A loopback address is for other programs on this machine.
   */
  public static final AddressFilter REGISTRATIONS =
      new AddressFilter(
          Share.REGISTRAR,
          List.of(Prefix.parse("127.0.0.0/8"), Prefix.parse("::1")),
          Map.of(),
          true);

  /** The catalog's filter. One of an earlier release has none, and is given the default. */
  public static AddressFilter of(Catalog catalog) {
    return catalog.suppression() instanceof AddressFilter filter
        ? filter
        : new AddressFilter(catalog.linkName(), List.of(), Map.of(), true);
  }

  @Override
  public Optional<String> objection(InetAddress address, boolean sameRealm) {
    if (!enabled) {
      return Optional.empty();
    }
    Optional<String> unroutable = unroutable(address);
    if (unroutable.isPresent()) {
      return unroutable;
    } else if (isOnAnotherLink(address)) {
      return Optional.of("another link's"); // A reflector brought it, or a container has taken it.
    }
    return !sameRealm && Addresses.isPrivate(address) ? Optional.of("private") : Optional.empty();
  }

  /** Whether any host could be found to be on another link. */
  public boolean knowsOtherLinks() {
    return enabled && subnets.size() > (subnets.containsKey(source) ? 1 : 0);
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
    if (knowsOtherLinks()) {
      for (InetAddress address : addresses) {
        if (!address.isLinkLocalAddress() && isOnAnotherLink(address)) {
          return addresses.stream().noneMatch(this::isOnSource);
        }
      }
    }
    return false;
  }

  /** Whether the address is in the source's subnets, and in no longer prefix of another link. */
  public boolean isOnSource(InetAddress address) {
    return isIn(subnets.getOrDefault(source, ownSubnets), address) && !isOnAnotherLink(address);
  }

  /** It is asked for each address of each answer, so the rare case is ruled out first. */
  private boolean isOnAnotherLink(InetAddress address) {
    for (Map.Entry<String, List<Prefix>> link : subnets.entrySet()) {
      if (!link.getKey().equals(source) && isIn(link.getValue(), address)) {
        return !hasLongestPrefix(address);
      }
    }
    return false;
  }

  private boolean hasLongestPrefix(InetAddress address) {
    return subnets.containsKey(source)
        ? new Audience(List.of(source), List.of())
            .match(new Client(address, true), subnets)
            .isPresent()
        : isIn(ownSubnets, address);
  }

  private static boolean isIn(List<Prefix> prefixes, InetAddress address) {
    for (Prefix prefix : prefixes) {
      if (prefix.contains(address)) {
        return true;
      }
    }
    return false;
  }
}
