package org.lanspan.proxy.internal.querying;

import org.xbill.DNS.Record;

/**
 * A cached mDNS record, with the verdict on whether it goes into a client's answer.
 *
 * @param confirmed whether it may be offered with no SRV to vouch for it
 */
public record CandidateRecord(
    Record record, long expiresAt, boolean unique, boolean confirmed, RecordVerdict verdict) {
  public boolean usable() {
    return verdict instanceof RecordVerdict.Usable;
  }

  public CandidateRecord with(RecordVerdict next) {
    return next instanceof RecordVerdict.Usable && usable()
        ? this
        : new CandidateRecord(record, expiresAt, unique, confirmed, next);
  }
}
