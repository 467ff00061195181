package org.lanspan.api.net;

/** Folds the ASCII letter case of DNS names (RFC 4343). */
public final class Ascii {
  private Ascii() {}

  /** A byte of a name as names compare it: unsigned, and in lower case. */
  public static int lower(byte octet) {
    return octet >= 'A' && octet <= 'Z' ? octet + ('a' - 'A') : octet & 0xFF;
  }
}
