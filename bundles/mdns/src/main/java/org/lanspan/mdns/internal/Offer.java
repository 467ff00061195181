package org.lanspan.mdns.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Origin;
import org.lanspan.api.net.Family;
import org.xbill.DNS.DClass;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** What is always sent as one: a whole unique set (RFC 6762 §10.2), or one shared record. */
final class Offer {
  enum Kind {
    SHARED,
    UNIQUE,
    /** The NSEC of a name that is ours alone (§6.1). */
    DENIAL
  }

  final Kind kind;

  /** A denial keeps the name's records here. dnsjava's NSEC is bulky, so it is made on demand. */
  List<Record> content;

  @Nullable Origin origin;

  /** How many publications hold it. It is in the catalog while any does. */
  int holders;

  /** Whether it has been withdrawn, and is sent only to say so (§10.1). */
  boolean leaving;

  /** Whether it is a copy of what a device says on another link. */
  boolean lent;

  private long ipv4SentAt = Scheduler.NEVER;
  private long ipv6SentAt = Scheduler.NEVER;

  Offer(Kind kind, List<Record> content) {
    this.kind = kind;
    this.content = content;
  }

  Name name() {
    return content.get(0).getName();
  }

  int type() {
    return kind == Kind.DENIAL ? Type.NSEC : content.get(0).getType();
  }

  long ttl() {
    long least = Long.MAX_VALUE;
    for (Record record : content) {
      least = Math.min(least, record.getTTL());
    }
    return lent ? GatewayMark.copyTtl(least) : GatewayMark.originalTtl(least);
  }

  List<Record> records() {
    if (kind != Kind.DENIAL) {
      return content;
    }
    int[] types = content.stream().mapToInt(Record::getType).toArray();
    return List.of(new NSECRecord(name(), DClass.IN, ttl(), name(), types));
  }

  boolean isLive() {
    return holders > 0;
  }

  boolean isUnsent() {
    return ipv4SentAt == Scheduler.NEVER && ipv6SentAt == Scheduler.NEVER;
  }

  /** When it was last multicast, by us or by a host that has the same. */
  long sentAt(Family family) {
    return family == Family.IPV4 ? ipv4SentAt : ipv6SentAt;
  }

  void sent(Family family, long now) {
    if (family == Family.IPV4) {
      ipv4SentAt = now;
    } else {
      ipv6SentAt = now;
    }
  }
}
