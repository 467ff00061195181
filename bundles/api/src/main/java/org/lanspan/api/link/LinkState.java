package org.lanspan.api.link;

import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;

/** Whether a link is up, with its subnets and MTU, or down, with the reason. */
public sealed interface LinkState {
  /** The link's subnets, without link-local ones. None while it is down. */
  List<Prefix> prefixes();

  /**
   * The link carries packets.
   *
   * @param families those that packets can be sent in; never empty
   * @param addresses this machine's own addresses on the link; none on a relayed link
   * @param mtu the largest IP packet that is not fragmented
   * @param epoch changes whenever packets may have been missed, so that a cache is no longer
   *     trusted (RFC 6762 §10.3)
   */
  record Up(
      Set<Family> families, List<Prefix> prefixes, List<InetAddress> addresses, int mtu, long epoch)
      implements LinkState {
    public Up {
      families = Set.copyOf(families);
      prefixes = List.copyOf(prefixes);
      addresses = List.copyOf(addresses);
    }

    /** The largest message that fits either family unfragmented, and Ethernet (RFC 6762 §17). */
    public int maxMessageBytes() {
      return Math.min(mtu, 1500) - 48;
    }
  }

  /** The link carries nothing, for a reason that an operator can act on. */
  record Down(String reason) implements LinkState {
    @Override
    public List<Prefix> prefixes() {
      return List.of();
    }
  }
}
