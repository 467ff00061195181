package org.lanspan.dns.internal;

/** The fixed part of a message (RFC 1035 §4.1.1), read in place. */
final class Header {
  static final int BYTES = 12;
  static final int QR = 0x8000;
  static final int OPCODE = 0x7800;
  static final int AA = 0x0400;
  static final int TC = 0x0200;

  /** The opcode, RD and CD, which a response repeats. */
  static final int ECHOED = OPCODE | 0x0100 | 0x0010;

  private Header() {}

  static int u16(byte[] message, int at) {
    return (message[at] & 0xFF) << 8 | (message[at + 1] & 0xFF);
  }

  static int flags(byte[] message) {
    return u16(message, 2);
  }

  static boolean isResponse(byte[] message) {
    return (flags(message) & QR) != 0;
  }

  static int opcode(byte[] message) {
    return (flags(message) & OPCODE) >> 11;
  }

  /** A response that is a header alone. */
  static byte[] error(byte[] request, int rcode) {
    int flags = QR | (flags(request) & ECHOED) | rcode;
    return new byte[] {
      request[0], request[1], (byte) (flags >> 8), (byte) flags, 0, 0, 0, 0, 0, 0, 0, 0
    };
  }
}
