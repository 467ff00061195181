package org.lanspan.dnssec.internal;

import java.time.Instant;

/** The DNSSEC signature of one RRset, and the Unix time at which it was made. */
@SuppressWarnings("ArrayRecordComponent") // Signatures are never compared.
record RecordSetSignature(long madeAt, byte[] signature) {
  /** On either side, for validators whose clocks are off. */
  private static final long VALID_SECONDS = 24 * 3600;

  private static final long REUSE_SECONDS = VALID_SECONDS / 2;

  /** False too after the clock was set back. */
  boolean isFresh(long now) {
    return now >= madeAt && now < madeAt + REUSE_SECONDS;
  }

  Instant inception() {
    return serial(madeAt - VALID_SECONDS);
  }

  Instant expiration() {
    return serial(madeAt + VALID_SECONDS);
  }

  /** Dates wrap around (RFC 4034 §3.1.5), as the inception does on a clock still in 1970. */
  private static Instant serial(long seconds) {
    return Instant.ofEpochSecond(seconds & 0xFFFF_FFFFL);
  }
}
