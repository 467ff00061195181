package org.lanspan.sleep.internal.frame;

import java.nio.ByteBuffer;
import org.lanspan.api.srp.Owner;

/** An Ethernet address. */
public record Mac(long bits) {
  static final int BYTES = 6;
  public static final Mac ZERO = new Mac(0);
  public static final Mac BROADCAST = new Mac(0xFFFF_FFFF_FFFFL);

  /** Reads {@code 02:00:00:00:00:01}, or throws IllegalArgumentException. */
  public static Mac parse(String text) {
    byte[] bytes = Owner.HEX.parseHex(text);
    if (bytes.length != BYTES) {
      throw new IllegalArgumentException("'" + text + "' is not a MAC address");
    }
    return at(bytes, 0);
  }

  public static Mac at(byte[] bytes, int offset) {
    return new Mac(ByteBuffer.allocate(8).put(2, bytes, offset, BYTES).getLong());
  }

  /** Whether the option gives it as the machine's, or as the one to wake. */
  public boolean isNamedBy(Owner owner) {
    String text = toString();
    return text.equals(owner.primaryMac()) || text.equals(owner.wakeupMac());
  }

  public boolean isGroup() {
    return (bits >> 40 & 1) != 0;
  }

  public byte[] bytes() {
    byte[] bytes = new byte[BYTES];
    ByteBuffer.allocate(8).putLong(bits).get(2, bytes);
    return bytes;
  }

  @Override
  public String toString() {
    return Owner.HEX.formatHex(bytes());
  }
}
