package org.lanspan.mdns.internal.link;

import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.Names;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.DClass;
import org.xbill.DNS.HINFORecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Writes and recognises the mark that sets a sharing gateway's mDNS packets apart from a device's.
 * Without it, two gateways would ask each other's questions for ever, and a copy could come back to
 * keep a dead device alive.
 */
public final class GatewayMark {
  /** An empty EDNS option in queries, from the range for local use (RFC 6891 §9). */
  static final int QUERY_OPTION = 65356;

  /**
   * Ends each response that holds copies. It is a record because reflectors drop EDNS options, and
   * an HINFO because avahi's filters pass that type and every client can read it.
   */
  public static final Record COPY_RECORD =
      new HINFORecord(Names.parse("lanspan-copy.local"), DClass.IN, 1, "Lanspan", "copy");

  /** The room that {@link #COPY_RECORD} needs. */
  public static final int COPY_RECORD_BYTES = COPY_RECORD.toWire(Section.ADDITIONAL).length;

  private GatewayMark() {}

  public static void markQuery(PacketBuilder query) {
    query.option(QUERY_OPTION, new byte[0]);
  }

  public static boolean isMarkedQuery(MdnsPacket query) {
    return query.options().stream().anyMatch(option -> option.code() == QUERY_OPTION);
  }

  public static boolean isCopyRecord(Record record) {
    return record.getType() == Type.HINFO && record.equals(COPY_RECORD);
  }

  /**
   * A copy's TTL is odd, which tells it from the other records that a reflector sends. It is never
   * shorter than the original's.
   */
  public static long copyTtl(long ttl) {
    return ttl | 1;
  }

  /** The TTL of what a gateway publishes in its own right, which must not be taken for a copy. */
  public static long originalTtl(long ttl) {
    return ttl == 1 ? 2 : ttl & ~1;
  }
}
