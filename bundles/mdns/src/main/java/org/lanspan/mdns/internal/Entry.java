package org.lanspan.mdns.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** One cached record. */
final class Entry extends Agenda.Item implements CachedRecord {
  /** Why a record may leave before its TTL is over. Hearing it again makes it live. */
  enum Standing {
    LIVE,
    /** Being reconfirmed (RFC 6762 §10.4). */
    DOUBTED,
    /** Withdrawn, flushed, or missed by other hosts (§10.1, §10.2, §10.5). */
    LEAVING,
    /** Leaving with its instance's PTR, and rescued with it. */
    FOLLOWING
  }

  /** This object, its agenda node, its slot in its owner's list and its data's array header. */
  private static final int OVERHEAD_BYTES = 88 + 40 + 6 + 20;

  private static final int RECORD_BYTES = 48;
  private static final int NAME_BYTES = 52;

  final Name name;
  final int type;

  /** What tells it from others of its set. */
  final byte[] data;

  /** Kept for the small types that most answers hold. dnsjava's TXT and NSEC are bulky. */
  private @Nullable Record built;

  private int ttl;
  boolean unique;
  Standing standing = Standing.LIVE;
  long heardAt;
  long expiresAt;

  /** One bit for each family it was heard in. */
  byte families;

  /** How many of the refresh points of §5.2 have passed since it was heard. */
  byte refreshes;

  /** When another host first asked for it in vain. */
  long missedAt = Scheduler.NEVER;

  long usedAt = Scheduler.NEVER;
  @Nullable Entry older;
  @Nullable Entry newer;

  /** The name is the record's, as the object that the cache shares. */
  Entry(Name name, Record record, byte[] data) {
    this.name = name;
    this.type = record.getType();
    this.data = data;
    adopt(record);
  }

  /** A record's value for {@link #data}. */
  static byte[] dataOf(Record record) {
    return isKeptBuilt(record.getType()) ? record.rdataToWireCanonical() : Rdata.of(record);
  }

  private static boolean isKeptBuilt(int type) {
    return type == Type.PTR || type == Type.SRV || type == Type.A || type == Type.AAAA;
  }

  /** Takes the TTL of an equal record. */
  void adopt(Record record) {
    ttl = (int) record.getTTL();
    built = isKeptBuilt(type) ? record.withName(name) : null;
  }

  int compareTo(int otherType, byte[] otherData) {
    return type != otherType ? type - otherType : Arrays.compareUnsigned(data, otherData);
  }

  long lifetimeMillis() {
    return ttl * 1000L;
  }

  boolean isLive() {
    return standing == Standing.LIVE;
  }

  /** Whether a query of ours lists it (§7.1). */
  boolean isKnownAnswer(long now) {
    return !unique && isLive() && (expiresAt - now) / 1000 * 2 > ttl;
  }

  /** Where a PTR points. */
  Name target() {
    return ((PTRRecord) record()).getTarget();
  }

  /** Whether an NSEC's bitmap holds the type. */
  boolean lists(int listed) {
    int at = 0;
    while (data[at] != 0) {
      at += data[at] + 1;
    }
    int index = (listed & 0xFF) / 8;
    for (at++; at < data.length; at += 2 + data[at + 1]) {
      if ((data[at] & 0xFF) == listed >> 8 && index < data[at + 1]) {
        return (data[at + 2 + index] & (0x80 >> (listed % 8))) != 0;
      }
    }
    return false;
  }

  /** An estimate of the heap it takes. */
  int bytes() {
    int recordBytes =
        switch (type) {
          case Type.PTR, Type.SRV -> RECORD_BYTES + NAME_BYTES + data.length;
          case Type.A, Type.AAAA -> RECORD_BYTES + data.length;
          default -> 0;
        };
    return OVERHEAD_BYTES + data.length + recordBytes;
  }

  @Override
  public Record record() {
    return built != null ? built : Record.newRecord(name, type, DClass.IN, ttl, data);
  }

  @Override
  public long expiresAt() {
    return expiresAt;
  }

  @Override
  public boolean unique() {
    return unique;
  }
}
