package org.lanspan.mdns.internal.responder;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.mdns.Origin;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Name;

/**
 * Reads and writes the Time Since Received EDNS options of one mDNS packet (draft-ietf-dnssd-tsr).
 *
 * <p>The option has no assigned code. This is mDNSResponder's, and so is the order of the fields
 * (age, checksum, index), which is the reverse of the draft's.
 */
public final class TsrOptions {
  static final int OPTION_CODE = 65002;

  private static final int OPTION_BYTES = 10;
  private static final long MAX_AGE_SECONDS = 7 * 24 * 3600;

  /** Ages are whole seconds, and packets take time (§4). */
  private static final long TOLERANCE_SECONDS = 2;

  /** How a packet's records of a name relate to ours. */
  public enum Relation {
    /** One side or both name no origin, so only the records can tell. */
    UNKNOWN,
    OTHER_KEY,
    OLDER,
    SAME,
    NEWER
  }

  private record Stamp(int keyChecksum, long ageSeconds) {}

  private final Map<Name, Stamp> stamps = new HashMap<>();
  private final long now;

  public TsrOptions(MdnsPacket packet, long now) {
    this.now = now;
    Map<Integer, Stamp> byIndex = new HashMap<>();
    for (MdnsPacket.Option option : packet.options()) {
      if (option.code() == OPTION_CODE && option.data().length == OPTION_BYTES) {
        ByteBuffer data = ByteBuffer.wrap(option.data());
        long age = Math.min(Integer.toUnsignedLong(data.getInt()), MAX_AGE_SECONDS);
        Stamp stamp = new Stamp(data.getInt(), age);
        byIndex.put(Short.toUnsignedInt(data.getShort()), stamp);
      }
    }
    if (byIndex.isEmpty()) {
      return;
    }
    for (var section : List.of(packet.answers(), packet.authorities(), packet.additionals())) {
      for (Resource resource : section) {
        Stamp stamp = byIndex.get(resource.index());
        if (stamp != null) {
          stamps.put(resource.record().getName(), stamp);
        }
      }
    }
  }

  /** Adds the option for the record at this index, if it fits. */
  static boolean stamp(PacketBuilder packet, int index, Origin origin, long now) {
    ByteBuffer data = ByteBuffer.allocate(OPTION_BYTES);
    data.putInt((int) age(origin, now)).putInt(origin.keyChecksum()).putShort((short) index);
    return packet.option(OPTION_CODE, data.array());
  }

  public Relation relation(Name name, @Nullable Origin ours) {
    Stamp theirs = stamps.get(name);
    if (theirs == null || ours == null) {
      return Relation.UNKNOWN;
    }
    if (theirs.keyChecksum() != ours.keyChecksum()) {
      return Relation.OTHER_KEY;
    }
    long lead = age(ours, now) - theirs.ageSeconds();
    if (Math.abs(lead) <= TOLERANCE_SECONDS) {
      return Relation.SAME;
    }
    return lead > 0 ? Relation.NEWER : Relation.OLDER;
  }

  private static long age(Origin origin, long now) {
    return Math.min(Math.max(0, now - origin.receivedAt()) / 1000, MAX_AGE_SECONDS);
  }
}
