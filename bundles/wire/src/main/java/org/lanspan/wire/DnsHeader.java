package org.lanspan.wire;

import org.xbill.DNS.Section;

/** Reads a DNS message's header in place (RFC 1035 §4.1.1), and makes header-only errors. */
public final class DnsHeader {
  public static final int BYTES = 12;
  public static final int QR = 0x8000;
  public static final int OPCODE = 0x7800;
  public static final int AA = 0x0400;
  public static final int TC = 0x0200;
  public static final int RD = 0x0100;

  /** The opcode, RD and CD, which a response repeats. */
  public static final int ECHOED = OPCODE | RD | 0x0010;

  static final int FLAGS_AT = 2;
  static final int COUNTS_AT = 4;

  private DnsHeader() {}

  public static int u16(byte[] message, int at) {
    return (message[at] & 0xFF) << 8 | (message[at + 1] & 0xFF);
  }

  public static int id(byte[] message) {
    return u16(message, 0);
  }

  public static int flags(byte[] message) {
    return u16(message, FLAGS_AT);
  }

  /** How many entries a {@link Section} has. */
  public static int count(byte[] message, int section) {
    return u16(message, COUNTS_AT + 2 * section);
  }

  public static boolean isResponse(byte[] message) {
    return (flags(message) & QR) != 0;
  }

  public static int opcode(byte[] message) {
    return (flags(message) & OPCODE) >> 11;
  }

  /** A response that is a header alone. */
  public static byte[] error(byte[] request, int rcode) {
    int flags = QR | (flags(request) & ECHOED) | rcode;
    return new byte[] {
      request[0], request[1], (byte) (flags >> 8), (byte) flags, 0, 0, 0, 0, 0, 0, 0, 0
    };
  }
}
