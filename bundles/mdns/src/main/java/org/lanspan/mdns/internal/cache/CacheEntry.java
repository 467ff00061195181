package org.lanspan.mdns.internal.cache;

import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.api.net.Ascii;
import org.lanspan.mdns.internal.link.DeadlineQueue;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** One record in the mDNS cache, with when it was heard and when it expires. */
public final class CacheEntry extends DeadlineQueue.Item implements CachedRecord {
  /** Why a record may leave before its TTL is over. Hearing it again makes it live. */
  public enum State {
    LIVE,
    /** Being reconfirmed (RFC 6762 §10.4). */
    DOUBTED,
    /** Its owner has said goodbye (§10.1). */
    WITHDRAWN,
    /** Flushed (§10.2), or ours to answer for from now on. */
    LEAVING,
    /** Leaving with its instance's PTR, and rescued with it. */
    FOLLOWING
  }

  /**
   * This object, its slots in the deadline queue and in its owner's list, and its data's array
   * header.
   */
  private static final int OVERHEAD_BYTES = 104 + 6 + 6 + 20;

  public final Name name;
  public final int type;

  /** What tells it from others of its set. dnsjava's objects would take twice the room. */
  public byte[] data;

  private int ttl;
  boolean unique;
  public State state = State.LIVE;
  public long heardAt;
  public long expiresAt;

  /** When it ceases to be confirmed, or NEVER once that has been reported. */
  long confirmedUntil = Scheduler.NEVER;

  /** Whether somebody wants to hear it again, so that it is no known answer. */
  public boolean wantedAgain;

  /** Whether the last query for its name did not list it. */
  public boolean awaited;

  /** One bit for each family it was heard in. */
  byte families;

  /** How many of the refresh points of §5.2 have passed since it was heard. */
  byte refreshes;

  /** When another host first asked for it in vain. */
  long missedAt = Scheduler.NEVER;

  long usedAt = Scheduler.NEVER;
  @Nullable CacheEntry older;
  @Nullable CacheEntry newer;

  /** The name is the record's, as the object that the cache shares. */
  CacheEntry(Name name, Record record, byte[] data) {
    this.name = name;
    this.type = record.getType();
    this.data = data;
    this.ttl = (int) record.getTTL();
  }

  /** One that is in no cache, only to be listed as a known answer. */
  public static CacheEntry uncached(Record record, long now) {
    CacheEntry entry = new CacheEntry(record.getName(), record, Rdata.of(record));
    entry.expiresAt = now + entry.lifetimeMillis();
    return entry;
  }

  /** Takes the TTL and the letter case of an equal record. */
  void adopt(Record record, byte[] equalData) {
    ttl = (int) record.getTTL();
    data = equalData;
  }

  /** The target of a PTR or an SRV is compared without ASCII case. */
  int compareTo(int otherType, byte[] otherData) {
    if (type != otherType) {
      return type - otherType;
    }
    int targetAt =
        type == Type.PTR || type == Type.SRV ? Rdata.bytesBeforeNames(type) : Integer.MAX_VALUE;
    for (int at = 0; at < Math.min(data.length, otherData.length); at++) {
      int order =
          at < targetAt
              ? Byte.compareUnsigned(data[at], otherData[at])
              : Ascii.lower(data[at]) - Ascii.lower(otherData[at]);
      if (order != 0) {
        return order;
      }
    }
    return data.length - otherData.length;
  }

  long lifetimeMillis() {
    return ttl * 1000L;
  }

  boolean isConfirmed() {
    return confirmedUntil != Scheduler.NEVER;
  }

  public boolean isLive() {
    return state == State.LIVE;
  }

  /** Whether a query of ours lists it (§7.1). */
  public boolean isKnownAnswer(long now) {
    return !unique && isLive() && !wantedAgain && (expiresAt - now) / 1000 * 2 > ttl;
  }

  /** Where a PTR points. */
  public Name target() {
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
    return OVERHEAD_BYTES + data.length;
  }

  @Override
  public Name name() {
    return name;
  }

  @Override
  public int type() {
    return type;
  }

  @Override
  public Record record() {
    return Record.newRecord(name, type, DClass.IN, ttl, data);
  }

  @Override
  public long expiresAt() {
    return expiresAt;
  }

  @Override
  public long heardAt() {
    return heardAt;
  }

  @Override
  public long confirmedUntil() {
    return Math.min(confirmedUntil, expiresAt);
  }

  @Override
  public boolean unique() {
    return unique;
  }
}
