package org.lanspan.wire.dso;

import java.nio.ByteBuffer;
import java.util.Optional;

/** The inactivity timeout and keepalive interval of a DSO Keepalive TLV (RFC 8490 §7.1). */
public record Timeouts(long inactivityMillis, long keepaliveMillis) {
  public static final long INFINITE = 0xFFFF_FFFFL;

  /** RFC 8490 §6.5.2. */
  public static final long MIN_KEEPALIVE_MILLIS = 10_000;

  /** In force until a Keepalive has been exchanged (RFC 8490 §6.2). */
  public static final Timeouts DEFAULT = new Timeouts(15_000, 15_000);

  private static final int BYTES = 8;

  static Optional<Timeouts> in(Tlv tlv) {
    return tlv.length() == BYTES
        ? Optional.of(new Timeouts(tlv.u32(0), tlv.u32(4)))
        : Optional.empty();
  }

  Tlv toTlv() {
    ByteBuffer data = ByteBuffer.allocate(BYTES);
    data.putInt((int) inactivityMillis).putInt((int) keepaliveMillis);
    return Tlv.of(Tlv.KEEPALIVE, data.array());
  }
}
