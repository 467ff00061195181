package org.lanspan.api.mdns;

import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** A record heard on a link. It is a live view: read it now, and do not keep it. */
@ProviderType
public interface CachedRecord {
  /** Its owner. Unlike {@link #record}, this and {@link #type} parse nothing. */
  Name name();

  int type();

  /** The record in class IN, with the last TTL other than zero that its owner gave it. */
  Record record();

  /** When it leaves the cache unless heard again, on the scheduler's clock. */
  long expiresAt();

  /** Whether one host owns its whole set (RFC 6762 §2). */
  boolean unique();
}
