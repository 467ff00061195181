package org.lanspan.dns.internal.message;

import java.util.function.IntPredicate;
import org.lanspan.api.server.Transport;
import org.lanspan.api.stream.Stream;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.Edns;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Type;

/**
 * Reads the parts of a plain DNS query by which its cached response is found, in place and without
 * allocating.
 */
public final class QueryShape {
  /** In place of a position or a variant: the query must go the ordinary way. */
  public static final int UNUSUAL = -1;

  private static final int EDNS = 1;
  private static final int DNSSEC_OK = 2;
  private static final int PADDED = 4;
  private static final int SUBNET = 8;

  private final IntPredicate handledOption;

  public QueryShape(IntPredicate handledOption) {
    this.handledOption = handledOption;
  }

  /** Where the client subnet option starts in a query that has this variant; 0 if it has none. */
  public static int subnetAt(byte[] query, int end, int variant) {
    if ((variant & (SUBNET << 16)) == 0) {
      return 0;
    }
    int at = end + Edns.OPT_BYTES;
    while (DnsHeader.u16(query, at) != EDNSOption.Code.CLIENT_SUBNET) {
      at += 4 + DnsHeader.u16(query, at + 2);
    }
    return at;
  }

  public static int subnetEnd(byte[] query, int subnet) {
    return subnet == 0 ? 0 : subnet + 4 + DnsHeader.u16(query, subnet + 2);
  }

  /** Where the question of a plain query ends. */
  public static int questionEnd(byte[] query, int length) {
    if (length < DnsHeader.BYTES
        || (DnsHeader.flags(query) & (DnsHeader.QR | DnsHeader.OPCODE)) != 0
        || DnsHeader.u16(query, 4) != 1
        || (query[6] | query[7] | query[8] | query[9]) != 0) {
      return UNUSUAL;
    }
    int at = DnsHeader.BYTES;
    while (at < length && query[at] > 0) {
      at += 1 + query[at];
    }
    return at + 5 <= length && query[at] == 0 ? at + 5 : UNUSUAL;
  }

  /**
   * The size limit, the echoed flags, EDNS, DO, padding and whether a subnet is named, as one
   * number.
   */
  public int variant(byte[] query, int end, int length, Transport transport) {
    if (end == UNUSUAL) {
      return UNUSUAL;
    }
    int flags = DnsHeader.flags(query) & DnsHeader.ECHOED;
    int additionals = DnsHeader.u16(query, 10);
    int limit = Edns.CLASSIC_UDP_BYTES;
    int edns = additionals == 1 ? ednsVariant(query, end, length, transport) : UNUSUAL;
    if (edns != UNUSUAL) {
      flags |= edns;
      limit = Edns.udpLimit(DnsHeader.u16(query, end + 3));
    } else if (additionals != 0 || end != length) {
      return UNUSUAL;
    }
    return flags << 16 | (transport == Transport.UDP ? limit : Stream.MAX_MESSAGE_BYTES);
  }

  private int ednsVariant(byte[] query, int start, int length, Transport transport) {
    int at = start + Edns.OPT_BYTES;
    if (at > length
        || query[start] != 0
        || DnsHeader.u16(query, start + 1) != Type.OPT
        || query[start + 6] != 0
        || DnsHeader.u16(query, start + 9) != length - at) {
      return UNUSUAL;
    }
    int variant = (DnsHeader.u16(query, start + 7) & Edns.DO) == 0 ? EDNS : EDNS | DNSSEC_OK;
    while (at + 4 <= length && !handledOption.test(DnsHeader.u16(query, at))) {
      if (transport == Transport.TLS && DnsHeader.u16(query, at) == EDNSOption.Code.PADDING) {
        variant |= PADDED;
      } else if (DnsHeader.u16(query, at) == EDNSOption.Code.CLIENT_SUBNET) {
        if ((variant & SUBNET) != 0) {
          return UNUSUAL;
        }
        variant |= SUBNET;
      }
      at += 4 + DnsHeader.u16(query, at + 2);
    }
    return at == length ? variant : UNUSUAL;
  }
}
