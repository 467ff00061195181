package org.lanspan.wire.relay;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.dso.Tlv;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.WireParseException;

/**
 * The TLV types of the Discovery Relay, and the coding of their values. IANA has assigned no codes.
 * These are the experimental ones of Apple's mDNSResponder.
 */
public final class RelayTlvs {
  public static final int LINK_AVAILABLE = 0xF900;
  public static final int LINK_DATA_REQUEST = 0xF901;
  public static final int LINK_DATA_DISCONTINUE = 0xF902;
  public static final int MDNS_MESSAGE = 0xF903;
  public static final int LINK_IDENTIFIER = 0xF904;
  public static final int IP_SOURCE = 0xF906;
  public static final int LINK_STATE_REQUEST = 0xF907;
  public static final int LINK_STATE_DISCONTINUE = 0xF908;
  public static final int LINK_UNAVAILABLE = 0xF90A;
  public static final int LINK_PREFIX = 0xF90B;

  /** The most prefixes that are sent or kept for one family of a link. */
  public static final int MAX_PREFIXES = 32;

  private RelayTlvs() {}

  /** The TLV of a type that a message must have exactly once. */
  public static Tlv only(int type, DsoMessage message) throws WireParseException {
    List<Tlv> found = message.all(type);
    if (found.size() != 1) {
      throw new WireParseException("%d TLVs of type 0x%X, not one".formatted(found.size(), type));
    }
    return found.get(0);
  }

  /** §8.5. */
  public static Tlv source(InetSocketAddress source) {
    byte[] address = source.getAddress().getAddress();
    ByteBuffer data = ByteBuffer.allocate(2 + address.length);
    return Tlv.of(IP_SOURCE, data.putShort((short) source.getPort()).put(address).array());
  }

  public static InetSocketAddress readSource(Tlv tlv) throws WireParseException {
    DNSInput in = tlv.input();
    int port = in.readU16();
    return new InetSocketAddress(Addresses.of(address(in)), port);
  }

  /** §8.10. */
  public static Tlv prefix(Prefix prefix) {
    byte[] address = prefix.network().getAddress();
    ByteBuffer data = ByteBuffer.allocate(1 + address.length);
    return Tlv.of(LINK_PREFIX, data.put((byte) prefix.length()).put(address).array());
  }

  public static Prefix readPrefix(Tlv tlv) throws WireParseException {
    DNSInput in = tlv.input();
    int length = in.readU8();
    try {
      return new Prefix(Addresses.of(address(in)), length);
    } catch (IllegalArgumentException e) {
      throw new WireParseException(e.getMessage(), e);
    }
  }

  private static byte[] address(DNSInput rest) throws WireParseException {
    if (rest.remaining() != 4 && rest.remaining() != 16) {
      throw new WireParseException("an address of " + rest.remaining() + " bytes");
    }
    return rest.readByteArray();
  }
}
