package org.lanspan.wire;

/** The sizes and flags of EDNS (RFC 6891 §6). */
public final class Edns {
  /** A UDP payload that is safe from fragmentation on any IPv6 path. */
  public static final int UDP_BYTES = 1232;

  public static final int CLASSIC_UDP_BYTES = 512;

  /** An OPT record that has no options. */
  public static final int OPT_BYTES = 11;

  /** An option's code and length. */
  public static final int OPTION_HEADER_BYTES = 4;

  /** The DNSSEC OK bit of an OPT record's TTL. */
  public static final int DO = 0x8000;

  private Edns() {}

  /** The largest UDP response for a client that has advertised this size. */
  public static int udpLimit(int advertised) {
    return Math.max(CLASSIC_UDP_BYTES, Math.min(advertised, UDP_BYTES));
  }
}
