package org.lanspan.api.net;

import java.net.InetAddress;
import java.util.Arrays;
import org.xbill.DNS.Address;

/** An IPv4 or IPv6 subnet. Host bits given to the constructor are cleared. */
public record Prefix(InetAddress network, int length) {
  public Prefix {
    int bits = network.getAddress().length * 8;
    if (length < 0 || length > bits) {
      throw new IllegalArgumentException("prefix length " + length + " is not 0 to " + bits);
    }
    network = Addresses.of(Address.truncate(network, length).getAddress());
  }

  /**
   * Reads {@code 10.0.0.0/8}, {@code fd00::/64} or one address, or throws IllegalArgumentException.
   */
  public static Prefix parse(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      InetAddress address = Addresses.parse(text);
      return new Prefix(address, address.getAddress().length * 8);
    }
    String length = text.substring(slash + 1);
    if (!length.matches("[0-9]{1,3}")) {
      throw new IllegalArgumentException("'" + text + "' is not a prefix, such as 192.168.1.0/24");
    }
    return new Prefix(Addresses.parse(text.substring(0, slash)), Integer.parseInt(length));
  }

  /**
   * The /24 or /64 that shares a limit with the address, since a host can take any of its link's.
   */
  public static Prefix around(InetAddress address) {
    return new Prefix(address, Family.of(address) == Family.IPV4 ? 24 : 64);
  }

  public Family family() {
    return Family.of(network);
  }

  public boolean contains(InetAddress address) {
    byte[] ours = network.getAddress();
    byte[] theirs = address.getAddress();
    int whole = length / 8;
    if (ours.length != theirs.length || !Arrays.equals(ours, 0, whole, theirs, 0, whole)) {
      return false;
    }
    int rest = length % 8;
    return rest == 0 || ((ours[whole] ^ theirs[whole]) & 0xFF) >> (8 - rest) == 0;
  }

  public boolean overlaps(Prefix other) {
    return contains(other.network) || other.contains(network);
  }

  @Override
  public String toString() {
    return Addresses.text(network) + "/" + length;
  }
}
