package org.lanspan.api.zone;

import java.net.InetAddress;
import org.lanspan.api.net.Prefix;

/**
 * The address or subnet of the DNS client that an answer is for.
 *
 * @param sameRealm whether this site's private addresses mean something to it (RFC 8766 §5.5.2)
 * @param knownBits how much of the address is the client's: less than all if a forwarder named only
 *     its subnet, and none if the address is that of a forwarder that named nobody
 */
public record Client(InetAddress address, boolean sameRealm, int knownBits) {
  /** A client that asks for itself. */
  public Client(InetAddress address, boolean sameRealm) {
    this(address, sameRealm, address.getAddress().length * 8);
  }

  /** Whether it is known to be in the subnet. */
  public boolean isIn(Prefix prefix) {
    return prefix.length() <= knownBits && prefix.contains(address);
  }
}
