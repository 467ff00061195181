package org.lanspan.push.internal;

import org.lanspan.wire.dso.DsoMessage;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** The TLV types, special TTLs, retry delays and record-matching rule of DNS Push (RFC 8765). */
public final class PushTlv {
  public static final String SERVICE = "_dns-push-tls._tcp";

  public static final int SUBSCRIBE = 0x40;
  public static final int PUSH = 0x41;
  public static final int UNSUBSCRIBE = 0x42;
  public static final int RECONFIRM = 0x43;

  /** §6.3.1. */
  public static final int MAX_PUSH_BYTES = 16_382;

  /** The TTL that removes one record. */
  public static final long REMOVE = 0xFFFF_FFFFL;

  /** The TTL that removes a set, or every set of a name. */
  public static final long REMOVE_ALL = 0xFFFF_FFFEL;

  private PushTlv() {}

  /** How long to wait after a SUBSCRIBE has failed with this code (§6.2.2). */
  public static long retryDelayMillis(int rcode) {
    return switch (rcode) {
      case Rcode.SERVFAIL -> 60_000;
      case Rcode.NOTIMP, DsoMessage.DSOTYPENI -> 3_600_000;
      default -> 300_000;
    };
  }

  /** Whether a subscription to the type is told of this record of its name (§6.3.1). */
  public static boolean covers(int type, Record record) {
    return type == Type.ANY || record.getType() == type || record.getType() == Type.CNAME;
  }

  /** Whether a zone can hold records of the type (RFC 6895 §3.1). */
  public static boolean isData(int type) {
    return type != 0 && type != Type.OPT && (type < 128 || type > Type.ANY);
  }
}
