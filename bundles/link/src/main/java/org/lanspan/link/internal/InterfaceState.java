package org.lanspan.link.internal;

import java.net.InetAddress;
import java.util.List;
import java.util.OptionalLong;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;

/** A network interface's addresses and condition at one moment. */
sealed interface InterfaceState {
  /** An address with the length of its subnet. */
  record Assigned(InetAddress address, int prefixLength) {
    Prefix prefix() {
      return new Prefix(address, prefixLength);
    }

    boolean liesWithin(Assigned wider) {
      return wider.prefixLength < prefixLength && wider.prefix().contains(address);
    }
  }

  /**
   * Up, and able to carry multicast.
   *
   * @param families those in which a socket can be tied to this interface alone
   * @param warnings why a family that has an address is left out
   * @param innerSubnets other interfaces' subnets that lie within a wider one of this interface
   * @param carrierChanges how often it has lost or gained its carrier, if the kernel tells
   */
  record Usable(
      int index,
      int mtu,
      List<Assigned> addresses,
      List<Family> families,
      List<String> warnings,
      List<Prefix> innerSubnets,
      OptionalLong carrierChanges)
      implements InterfaceState {
    List<InetAddress> addressesIn(Family family) {
      return addresses.stream().map(Assigned::address).filter(a -> Family.of(a) == family).toList();
    }
  }

  record Unusable(String reason) implements InterfaceState {}
}
