package org.lanspan.wire.relay;

import java.nio.ByteBuffer;
import org.lanspan.api.net.Family;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.dso.Tlv;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.WireParseException;

/**
 * One address family of one link of a Discovery Relay, which is the value of five of its TLVs (§8.1
 * to §8.3, §8.8, §8.9).
 *
 * @param id unsigned, of 32 bits
 */
public record LinkId(Family family, long id) {
  private static final int BYTES = 5;
  private static final int IANA_IPV4 = 1;
  private static final int IANA_IPV6 = 2;

  /** Reads the message's one TLV of this type. */
  public static LinkId in(int type, DsoMessage message) throws WireParseException {
    Tlv tlv = RelayTlvs.only(type, message);
    if (tlv.length() != BYTES) {
      throw new WireParseException("a link identifier of " + tlv.length() + " bytes");
    }
    DNSInput in = tlv.input();
    int family = in.readU8();
    if (family != IANA_IPV4 && family != IANA_IPV6) {
      throw new WireParseException("address family " + family);
    }
    return new LinkId(family == IANA_IPV4 ? Family.IPV4 : Family.IPV6, in.readU32());
  }

  public Tlv as(int type) {
    byte number = (byte) (family == Family.IPV4 ? IANA_IPV4 : IANA_IPV6);
    return Tlv.of(type, ByteBuffer.allocate(BYTES).put(number).putInt((int) id).array());
  }
}
