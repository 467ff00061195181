package org.lanspan.wire;

import static org.lanspan.wire.MdnsPacket.CLASS_FLAG;

import java.util.function.BooleanSupplier;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/**
 * Fills one Multicast DNS message up to a size, section by section. Whatever does not fit is
 * refused and leaves the message as it was.
 */
public final class PacketBuilder {
  /** The most that one oversize record may make of a message (RFC 6762 §17). */
  public static final int MAX_FRAGMENTED_BYTES = 9000 - 48;

  /** What mDNSResponder puts in an OPT record's class. Receivers make no use of it. */
  private static final int OPT_PAYLOAD_SIZE = 1440;

  private final MessageWriter out;
  private final int maxBytes;
  private final boolean legacy;
  private final boolean multicastResponse;

  private PacketBuilder(int id, int flags, int maxBytes, boolean legacy) {
    this.maxBytes = Math.min(maxBytes, MAX_FRAGMENTED_BYTES);
    this.legacy = legacy;
    multicastResponse = flags != 0 && !legacy;
    out = new MessageWriter(id, flags, legacy);
  }

  public static PacketBuilder query(int maxBytes) {
    return new PacketBuilder(0, 0, maxBytes, false);
  }

  /** A first record that is too large is taken all the same, and stays alone (RFC 6762 §17). */
  public static PacketBuilder response(int maxBytes) {
    return new PacketBuilder(0, DnsHeader.QR | DnsHeader.AA, maxBytes, false);
  }

  /** For a plain resolver: no cache-flush bits, and only the compression it knows (§6.7). */
  public static PacketBuilder legacyResponse(int id, int maxBytes) {
    return new PacketBuilder(id, DnsHeader.QR | DnsHeader.AA, maxBytes, true);
  }

  /** Adds a QM question if it fits. */
  public boolean question(Name name, int type) {
    return out.within(maxBytes, () -> out.question(name, type, DClass.IN));
  }

  /** Adds the record, with this TTL, to a {@link Section} if it fits. */
  public boolean add(int toSection, Record record, long ttl, boolean cacheFlush) {
    boolean mayFragment = multicastResponse && out.length() == DnsHeader.BYTES;
    int dclass = record.getDClass() | (cacheFlush && !legacy ? CLASS_FLAG : 0);
    return out.within(
        mayFragment ? MAX_FRAGMENTED_BYTES : maxBytes,
        () -> out.record(toSection, record, dclass, ttl));
  }

  /** Adds an option, if it fits, to the OPT record that will end the message. */
  public boolean option(int code, byte[] data) {
    return out.within(
        maxBytes,
        () -> {
          out.edns(OPT_PAYLOAD_SIZE, 0);
          out.option(code, data);
        });
  }

  /** Runs the additions, and takes them all back if they report false. */
  public boolean allOrNothing(BooleanSupplier additions) {
    return out.allOrNothing(additions);
  }

  /** How many records it holds, which is the {@link MdnsPacket.Resource#index} of the next. */
  public int recordCount() {
    return out.recordCount();
  }

  /** Sets the TC bit. */
  public void markTruncated() {
    out.markTruncated();
  }

  public boolean isEmpty() {
    return out.isEmpty();
  }

  /** The bytes that are left. */
  public int room() {
    return Math.max(0, maxBytes - out.length());
  }

  public byte[] toBytes() {
    return out.toBytes();
  }
}
