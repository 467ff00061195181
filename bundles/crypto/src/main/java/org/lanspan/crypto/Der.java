package org.lanspan.crypto;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** Writes the few DER (X.690) elements that certificates and keys need. */
final class Der {
  static final int INTEGER = 0x02;
  static final int BIT_STRING = 0x03;
  static final int OCTET_STRING = 0x04;
  static final int OBJECT_IDENTIFIER = 0x06;
  static final int UTC_TIME = 0x17;
  static final int GENERALIZED_TIME = 0x18;
  static final int SEQUENCE = 0x30;

  private Der() {}

  static byte[] of(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (length < 0x80) {
      out.write(length);
    } else {
      int bytes = Integer.BYTES - Integer.numberOfLeadingZeros(length) / 8;
      out.write(0x80 | bytes);
      for (int i = bytes - 1; i >= 0; i--) {
        out.write(length >> (8 * i));
      }
    }
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  static byte[] sequence(byte[]... parts) {
    return of(SEQUENCE, parts);
  }

  /** The first element of a well-formed sequence, if that element is under 128 bytes. */
  static byte[] first(byte[] sequence) {
    int start = 2 + (sequence[1] < 0 ? sequence[1] & 0x7F : 0);
    return Arrays.copyOfRange(sequence, start, start + 2 + (sequence[start + 1] & 0x7F));
  }
}
