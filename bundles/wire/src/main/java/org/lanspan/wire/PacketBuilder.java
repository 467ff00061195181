package org.lanspan.wire;

import static org.lanspan.wire.MdnsPacket.AUTHORITATIVE;
import static org.lanspan.wire.MdnsPacket.CLASS_FLAG;
import static org.lanspan.wire.MdnsPacket.HEADER_BYTES;
import static org.lanspan.wire.MdnsPacket.RESPONSE;
import static org.lanspan.wire.MdnsPacket.TRUNCATED;

import java.util.function.BooleanSupplier;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Fills one Multicast DNS message up to a size, section by section. Whatever does not fit is
 * refused and leaves the message as it was.
 */
public final class PacketBuilder {
  /** The most that one oversize record may make of a message (RFC 6762 §17). */
  public static final int MAX_FRAGMENTED_BYTES = 9000 - 48;

  private static final int FLAGS_AT = 2;
  private static final int COUNTS_AT = 4;
  private static final int OPT_HEADER_BYTES = 11;
  private static final int OPTION_HEADER_BYTES = 4;

  /** What mDNSResponder puts in an OPT record's class. Receivers make no use of it. */
  private static final int OPT_PAYLOAD_SIZE = 1440;

  private final RecordWriter out;
  private final DNSOutput options = new DNSOutput();
  private final int[] counts = new int[4];
  private final int maxBytes;
  private final boolean legacy;
  private int flags;
  private int section = Section.QUESTION;

  private PacketBuilder(int id, int flags, int maxBytes, boolean legacy) {
    this.flags = flags;
    this.maxBytes = Math.min(maxBytes, MAX_FRAGMENTED_BYTES);
    this.legacy = legacy;
    out = new RecordWriter(HEADER_BYTES, legacy);
    out.setU16(0, id);
  }

  public static PacketBuilder query(int maxBytes) {
    return new PacketBuilder(0, 0, maxBytes, false);
  }

  /** A first record that is too large is taken all the same, and stays alone (RFC 6762 §17). */
  public static PacketBuilder response(int maxBytes) {
    return new PacketBuilder(0, RESPONSE | AUTHORITATIVE, maxBytes, false);
  }

  /** For a plain resolver: no cache-flush bits, and only the compression it knows (§6.7). */
  public static PacketBuilder legacyResponse(int id, int maxBytes) {
    return new PacketBuilder(id, RESPONSE | AUTHORITATIVE, maxBytes, true);
  }

  /** Adds a QM question if it fits. */
  public boolean question(Name name, int type) {
    int start = enter(Section.QUESTION);
    out.question(name, type, DClass.IN);
    return keep(start, maxBytes - optBytes());
  }

  /** Adds the record, with this TTL, to a {@link Section} if it fits. */
  public boolean add(int toSection, Record record, long ttl, boolean cacheFlush) {
    boolean mayFragment = isEmpty() && optBytes() == 0 && !legacy && (flags & RESPONSE) != 0;
    int start = enter(toSection);
    out.record(record, record.getDClass() | (cacheFlush && !legacy ? CLASS_FLAG : 0), ttl);
    return keep(start, mayFragment ? MAX_FRAGMENTED_BYTES : maxBytes - optBytes());
  }

  /** Adds an option, if it fits, to the OPT record that will end the message. */
  public boolean option(int code, byte[] data) {
    int header = OPTION_HEADER_BYTES + (optBytes() == 0 ? OPT_HEADER_BYTES : 0);
    if (header + data.length > room()) {
      return false;
    }
    options.writeU16(code);
    options.writeU16(data.length);
    options.writeByteArray(data);
    return true;
  }

  /** Runs the additions, and takes them all back if they report false. */
  public boolean allOrNothing(BooleanSupplier additions) {
    int start = out.length();
    int optionsStart = options.current();
    int sectionBefore = section;
    int[] countsBefore = counts.clone();
    if (additions.getAsBoolean()) {
      return true;
    }
    out.truncate(start);
    options.jump(optionsStart);
    section = sectionBefore;
    System.arraycopy(countsBefore, 0, counts, 0, counts.length);
    return false;
  }

  /** How many records it holds, which is the {@link MdnsPacket.Resource#index} of the next. */
  public int recordCount() {
    return counts[Section.ANSWER] + counts[Section.AUTHORITY] + counts[Section.ADDITIONAL];
  }

  /** Sets the TC bit. */
  public void markTruncated() {
    flags |= TRUNCATED;
  }

  public boolean isEmpty() {
    return out.length() == HEADER_BYTES;
  }

  /** The bytes that are left. */
  public int room() {
    return Math.max(0, maxBytes - out.length() - optBytes());
  }

  public byte[] toBytes() {
    out.setU16(FLAGS_AT, flags);
    for (int i = 0; i < counts.length; i++) {
      out.setU16(COUNTS_AT + 2 * i, counts[i]);
    }
    int end = out.length();
    if (optBytes() > 0) {
      out.setU16(COUNTS_AT + 2 * Section.ADDITIONAL, counts[Section.ADDITIONAL] + 1);
      out.withoutData(Name.root, Type.OPT, OPT_PAYLOAD_SIZE, 0);
      out.setU16(out.length() - 2, options.current());
      out.append(options.toByteArray());
    }
    byte[] message = out.toBytes();
    out.truncate(end);
    return message;
  }

  private int optBytes() {
    return options.current() == 0 ? 0 : OPT_HEADER_BYTES + options.current();
  }

  private int enter(int next) {
    if (next < section) {
      throw new IllegalStateException("sections are filled in order");
    }
    section = next;
    return out.length();
  }

  private boolean keep(int start, int limit) {
    if (out.length() > limit) {
      out.truncate(start);
      return false;
    }
    counts[section]++;
    return true;
  }
}
