package org.lanspan.wire;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.xbill.DNS.Name;
import org.xbill.DNS.ReverseMap;

/** The reverse-mapping zones of subnets of any length (RFC 8766 §5.4). */
public final class ReverseZones {
  private static final Name IPV4 = Names.parse("in-addr.arpa");
  private static final Name IPV6 = Names.parse("ip6.arpa");

  private ReverseZones() {}

  /**
   * The prefix cut at the next label boundary, so that a /22 gives four zones. A subnet within the
   * last label shares its parent's zone, where {@link #covers} tells it from its neighbours.
   */
  public static List<Name> apexes(Prefix prefix) {
    int labelBits = prefix.family() == Family.IPV4 ? 8 : 4;
    byte[] network = prefix.network().getAddress();
    int addressLabels = network.length * 8 / labelBits;
    int labels =
        Math.max(1, Math.min((prefix.length() + labelBits - 1) / labelBits, addressLabels - 1));
    int freeBits = Math.max(0, labels * labelBits - prefix.length());
    int lastBit = labels * labelBits - 1;
    List<Name> apexes = new ArrayList<>();
    for (int i = 0; i < 1 << freeBits; i++) {
      byte[] address = network.clone();
      address[lastBit / 8] |= (byte) (i << (7 - lastBit % 8));
      apexes.add(new Name(ReverseMap.fromAddress(address), addressLabels - labels));
    }
    return apexes;
  }

  /** Whether the name is in one of the subnets, or is not that of a whole address. */
  public static boolean covers(List<Prefix> prefixes, Name name) {
    return address(name)
        .map(address -> prefixes.stream().anyMatch(prefix -> prefix.contains(address)))
        .orElse(true);
  }

  public static boolean isReverse(Name name) {
    return name.subdomain(IPV4) || name.subdomain(IPV6);
  }

  public static boolean isAddress(Name name) {
    return address(name).isPresent();
  }

  /** The address whose name it is. */
  public static Optional<InetAddress> address(Name name) {
    boolean whole =
        name.subdomain(IPV4)
            ? name.labels() == IPV4.labels() + 4
            : name.subdomain(IPV6) && name.labels() == IPV6.labels() + 32;
    if (!whole) {
      return Optional.empty();
    }
    try {
      byte[] bytes = ReverseMap.fromName(name).getAddress();
      // One address has one name: 007 and 300 are not labels of it.
      return ReverseMap.fromAddress(bytes).equals(name)
          ? Optional.of(Addresses.of(bytes))
          : Optional.empty();
    } catch (UnknownHostException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
