package org.lanspan.proxy.internal;

import org.xbill.DNS.Record;

/**
 * A record of the link, and whether a client is given it.
 *
 * @param confirmed whether it may be offered with no SRV to vouch for it
 */
record Item(Record record, long expiresAt, boolean unique, boolean confirmed, Verdict verdict) {
  boolean usable() {
    return verdict instanceof Verdict.Usable;
  }

  Item with(Verdict next) {
    return next instanceof Verdict.Usable && usable()
        ? this
        : new Item(record, expiresAt, unique, confirmed, next);
  }
}
