package org.lanspan.proxy.internal;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;

/** Which of a link's addresses a client can use (RFC 8766 §5.5.2). */
enum Reach {
  /** Nothing is suppressed. */
  EVERYTHING,
  SAME_REALM,
  OTHER_REALM;

  /** What kind of address it is, if it is of no use. */
  Optional<String> objection(InetAddress address, List<Prefix> linkPrefixes) {
    if (this == EVERYTHING) {
      return Optional.empty();
    }
    if (address.isLinkLocalAddress()) {
      return Optional.of("link-local");
    }
    boolean strayLoopback =
        address.isLoopbackAddress() && linkPrefixes.stream().noneMatch(p -> p.contains(address));
    if (strayLoopback || address.isAnyLocalAddress() || address.isMulticastAddress()) {
      return Optional.of("unroutable");
    }
    return this == OTHER_REALM && Addresses.isPrivate(address)
        ? Optional.of("private")
        : Optional.empty();
  }
}
