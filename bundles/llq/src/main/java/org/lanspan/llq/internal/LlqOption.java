package org.lanspan.llq.internal;

import java.nio.ByteBuffer;
import org.lanspan.wire.Edns;

/** The LLQ option of EDNS (RFC 8764 §3.2). */
record LlqOption(int version, int opcode, int error, long id, long leaseSeconds) {
  static final int CODE = 1;
  static final int VERSION = 1;

  /** With its code and length. */
  static final int BYTES = 22;

  static final int SETUP = 1;
  static final int REFRESH = 2;
  static final int EVENT = 3;

  static final int NO_ERROR = 0;
  static final int SERV_FULL = 1;
  static final int FORMAT_ERR = 3;
  static final int NO_SUCH_LLQ = 4;
  static final int BAD_VERS = 5;
  static final int UNKNOWN_ERR = 6;

  /** Stands for an option that is missing or has the wrong length. */
  static final LlqOption MALFORMED = new LlqOption(VERSION, 0, FORMAT_ERR, 0, 0);

  static LlqOption of(int opcode, long id, long leaseSeconds) {
    return new LlqOption(VERSION, opcode, NO_ERROR, id, leaseSeconds);
  }

  static LlqOption failure(int opcode, int error) {
    return new LlqOption(VERSION, opcode, error, 0, 0);
  }

  /** Reads an option from its code on. */
  static LlqOption read(byte[] option) {
    ByteBuffer in = ByteBuffer.wrap(option).position(Edns.OPTION_HEADER_BYTES);
    if (option.length != BYTES) {
      // Another version may well have another length.
      int version = in.remaining() < 2 ? VERSION : in.getChar();
      return new LlqOption(version, 0, FORMAT_ERR, 0, 0);
    }
    return new LlqOption(
        in.getChar(), in.getChar(), in.getChar(), in.getLong(), in.getInt() & 0xFFFF_FFFFL);
  }

  byte[] data() {
    ByteBuffer out = ByteBuffer.allocate(BYTES - Edns.OPTION_HEADER_BYTES);
    out.putShort((short) version).putShort((short) opcode).putShort((short) error);
    return out.putLong(id).putInt((int) leaseSeconds).array();
  }
}
