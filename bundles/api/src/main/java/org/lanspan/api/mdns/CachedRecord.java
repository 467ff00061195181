package org.lanspan.api.mdns;

import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** A record in a link's mDNS cache. It is a live view: read it now, and do not keep it. */
@ProviderType
public interface CachedRecord {
  /** How long a record may be offered without asking: the usual TTL of a host's (RFC 6762 §10). */
  long CONFIRMED_MILLIS = 120_000;

  /** Its owner. Unlike {@link #record}, this and {@link #type} parse nothing. */
  Name name();

  int type();

  /** The record in class IN, with the last TTL other than zero that its owner gave it. */
  Record record();

  /** When it leaves the cache unless heard again, on the scheduler's clock. */
  long expiresAt();

  /** When it was last heard. */
  long heardAt();

  /**
   * Until when it may be offered without asking the link: {@link #CONFIRMED_MILLIS} after it was
   * heard, at the latest. It is in the past for a record that was asked for in vain.
   */
  long confirmedUntil();

  /** Whether one host owns its whole set (RFC 6762 §2). */
  boolean unique();
}
