package org.lanspan.srp.internal;

import org.xbill.DNS.Rcode;

/** Why an update is not applied. */
final class Rejection extends Exception {
  /** Each has a response code, and a counter in {@code status}. */
  enum Cause {
    MALFORMED(Rcode.FORMERR),
    EDNS_VERSION(Rcode.BADVERS),
    WRONG_ZONE(Rcode.NOTAUTH),
    OUTSIDE_ZONE(Rcode.NOTZONE),
    NOT_SRP(Rcode.REFUSED),
    UDP(Rcode.REFUSED),
    SIGNATURE(Rcode.REFUSED),
    POLICY(Rcode.REFUSED),
    NAME_TAKEN(Rcode.YXDOMAIN),
    TOO_LARGE(Rcode.REFUSED),
    SOURCE_FULL(Rcode.REFUSED),
    FULL(Rcode.SERVFAIL),
    BUSY(Rcode.SERVFAIL),
    FAILED(Rcode.SERVFAIL),
    STORAGE(Rcode.SERVFAIL);

    final int rcode;

    Cause(int rcode) {
      this.rcode = rcode;
    }

    Rejection because(String reason) {
      return new Rejection(this, reason);
    }
  }

  final Cause kind;
  final String reason;

  private Rejection(Cause kind, String reason) {
    super(reason, null, false, false);
    this.kind = kind;
    this.reason = reason;
  }
}
