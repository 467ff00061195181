package org.lanspan.srp.internal.registry;

import org.xbill.DNS.Rcode;

/** Thrown to reject an SRP Update, with the response code and the reason. */
public final class UpdateRejection extends Exception {
  /** Each has a response code, and a counter in {@code status}. */
  public enum Cause {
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

    public final int rcode;

    Cause(int rcode) {
      this.rcode = rcode;
    }

    public UpdateRejection because(String reason) {
      return new UpdateRejection(this, reason);
    }
  }

  public final Cause kind;
  public final String reason;

  private UpdateRejection(Cause kind, String reason) {
    super(reason, null, false, false);
    this.kind = kind;
    this.reason = reason;
  }
}
