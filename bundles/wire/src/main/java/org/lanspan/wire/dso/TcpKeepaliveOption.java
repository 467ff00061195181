package org.lanspan.wire.dso;

import org.xbill.DNS.DNSInput;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/**
 * Finds the edns-tcp-keepalive option, which no message in a DSO session may carry (RFC 8490
 * §7.1.2).
 */
final class TcpKeepaliveOption {
  private TcpKeepaliveOption() {}

  /** False for a malformed message, which is for the ordinary server to refuse. */
  static boolean isIn(byte[] message) {
    try {
      DNSInput in = new DNSInput(message);
      in.readU32();
      int questions = in.readU16();
      int records = in.readU16() + in.readU16() + in.readU16();
      for (int i = 0; i < questions + records; i++) {
        int type = typeAfterName(in);
        in.readU16();
        if (i >= questions) {
          in.readU32();
          byte[] data = in.readByteArray(in.readU16());
          if (type == Type.OPT && isAmong(new DNSInput(data))) {
            return true;
          }
        }
      }
      return false;
    } catch (WireParseException | IllegalArgumentException e) {
      return false;
    }
  }

  private static int typeAfterName(DNSInput in) throws WireParseException {
    Name unused = new Name(in);
    return in.readU16();
  }

  private static boolean isAmong(DNSInput options) throws WireParseException {
    while (options.remaining() > 0) {
      if (options.readU16() == EDNSOption.Code.TCP_KEEPALIVE) {
        return true;
      }
      options.readByteArray(options.readU16());
    }
    return false;
  }
}
