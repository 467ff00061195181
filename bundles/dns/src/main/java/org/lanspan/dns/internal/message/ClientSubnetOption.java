package org.lanspan.dns.internal.message;

import java.net.InetAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.wire.DnsHeader;

/** Parses a query's EDNS Client Subnet option, and echoes it for the response (RFC 7871 §6). */
public final class ClientSubnetOption {
  private static final int SOURCE_AT = 2;
  private static final int SCOPE_AT = 3;
  private static final int ADDRESS_AT = 4;

  /** The size of an address, by family. Some clients give family 0 to name nobody. */
  private static final int[] ADDRESS_BYTES = {0, 4, 16};

  private final byte[] data;

  private ClientSubnetOption(byte[] data) {
    this.data = data;
  }

  /** The option, or null if it is malformed. */
  static @Nullable ClientSubnetOption read(byte[] data) {
    if (data.length < ADDRESS_AT || DnsHeader.u16(data, 0) >= ADDRESS_BYTES.length) {
      return null;
    }
    int bits = data[SOURCE_AT] & 0xFF;
    boolean wellFormed =
        data[SCOPE_AT] == 0
            && bits <= 8 * ADDRESS_BYTES[DnsHeader.u16(data, 0)]
            && data.length == ADDRESS_AT + (bits + 7) / 8
            && (bits % 8 == 0 || (byte) (data[data.length - 1] << (bits % 8)) == 0);
    return wellFormed ? new ClientSubnetOption(data) : null;
  }

  /** Where the client is; null if that is withheld, or link-local and so on no link we can tell. */
  public @Nullable Prefix prefix() {
    int bits = data[SOURCE_AT] & 0xFF;
    if (bits == 0) {
      return null;
    }
    int size = ADDRESS_BYTES[DnsHeader.u16(data, 0)];
    InetAddress address = Addresses.of(Arrays.copyOfRange(data, ADDRESS_AT, ADDRESS_AT + size));
    // An IPv4-mapped address comes back as IPv4, without the bits that mapped it.
    int mapping = 8 * (size - address.getAddress().length);
    return address.isLinkLocalAddress() ? null : new Prefix(address, bits - mapping);
  }

  /**
   * The option's data for the response. Where it counted, the scope is all that was given, so that
   * a cache shares the response with no other subnet. That holds for denials too, against §7.4: a
   * name that is hidden from one client exists for the next.
   */
  public byte[] echo(boolean counted) {
    byte[] echo = data.clone();
    echo[SCOPE_AT] = counted ? data[SOURCE_AT] : 0;
    return echo;
  }
}
