package org.lanspan.mdns.internal.responder;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Origin;
import org.lanspan.api.net.Family;
import org.lanspan.mdns.internal.link.GatewayMark;
import org.xbill.DNS.DClass;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * The records that the mDNS responder always sends together: a whole unique set (RFC 6762 §10.2),
 * or one shared record.
 */
public final class AnswerSet {
  public enum Kind {
    SHARED,
    UNIQUE,
    /** The NSEC of a name that is ours alone (§6.1). */
    DENIAL
  }

  public final Kind kind;

  /** A denial keeps the name's records here. dnsjava's NSEC is bulky, so it is made on demand. */
  public List<Record> content;

  public @Nullable Origin origin;

  /** How many publications hold it. It is in the table while any does. */
  public int holders;

  /** Whether it has been withdrawn, and is sent only to say so (§10.1). */
  public boolean leaving;

  /** Whether it is a copy of what a device says on another link. */
  public boolean lent;

  private long ipv4SentAt = Scheduler.NEVER;
  private long ipv6SentAt = Scheduler.NEVER;

  public AnswerSet(Kind kind, List<Record> content) {
    this.kind = kind;
    this.content = content;
  }

  public Name name() {
    return content.get(0).getName();
  }

  int type() {
    return kind == Kind.DENIAL ? Type.NSEC : content.get(0).getType();
  }

  public long ttl() {
    long least = Long.MAX_VALUE;
    for (Record record : content) {
      least = Math.min(least, record.getTTL());
    }
    return lent ? GatewayMark.copyTtl(least) : GatewayMark.originalTtl(least);
  }

  public List<Record> records() {
    if (kind != Kind.DENIAL) {
      return content;
    }
    int[] types = content.stream().mapToInt(Record::getType).toArray();
    return List.of(new NSECRecord(name(), DClass.IN, ttl(), name(), types));
  }

  public boolean isLive() {
    return holders > 0;
  }

  public boolean isUnsent() {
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
