package org.lanspan.wire;

import static org.lanspan.wire.MdnsPacket.AUTHORITATIVE;
import static org.lanspan.wire.MdnsPacket.CLASS_FLAG;
import static org.lanspan.wire.MdnsPacket.HEADER_BYTES;
import static org.lanspan.wire.MdnsPacket.RESPONSE;
import static org.lanspan.wire.MdnsPacket.TRUNCATED;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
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

  private static final int POINTER = 0xC000;
  private static final int FLAGS_AT = 2;
  private static final int COUNTS_AT = 4;
  private static final int OPT_HEADER_BYTES = 11;
  private static final int OPTION_HEADER_BYTES = 4;

  /** What mDNSResponder puts in an OPT record's class. Receivers make no use of it. */
  private static final int OPT_PAYLOAD_SIZE = 1440;

  private final DNSOutput out = new DNSOutput(512);
  private final DNSOutput options = new DNSOutput();

  /** Compared byte for byte: dnsjava's own table ignores case, and so would change it. */
  private final Map<ByteBuffer, Integer> suffixes = new HashMap<>();

  private final int[] counts = new int[4];
  private final int maxBytes;
  private final boolean legacy;
  private int flags;
  private int section = Section.QUESTION;

  private PacketBuilder(int id, int flags, int maxBytes, boolean legacy) {
    this.flags = flags;
    this.maxBytes = Math.min(maxBytes, MAX_FRAGMENTED_BYTES);
    this.legacy = legacy;
    out.writeByteArray(new byte[HEADER_BYTES]);
    out.writeU16At(id, 0);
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
    writeName(name.toWire(), 0);
    out.writeU16(type);
    out.writeU16(DClass.IN);
    return keep(start, maxBytes - optBytes());
  }

  /** Adds the record to the answer section if it fits. */
  public boolean answer(Record record, boolean cacheFlush) {
    return add(Section.ANSWER, record, record.getTTL(), cacheFlush);
  }

  /** Adds the record, with this TTL, to a {@link Section} if it fits. */
  public boolean add(int toSection, Record record, long ttl, boolean cacheFlush) {
    boolean mayFragment = isEmpty() && optBytes() == 0 && !legacy && (flags & RESPONSE) != 0;
    int start = enter(toSection);
    writeName(record.getName().toWire(), 0);
    out.writeU16(record.getType());
    out.writeU16(record.getDClass() | (cacheFlush && !legacy ? CLASS_FLAG : 0));
    out.writeU32(ttl);
    out.writeU16(0);
    int dataAt = out.current();
    writeData(record.getType(), Rdata.of(record));
    int length = out.current() - dataAt;
    if (!keep(start, mayFragment ? MAX_FRAGMENTED_BYTES : maxBytes - optBytes())) {
      return false;
    }
    out.writeU16At(length, dataAt - 2);
    return true;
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
    int start = out.current();
    int optionsStart = options.current();
    int sectionBefore = section;
    int[] countsBefore = counts.clone();
    if (additions.getAsBoolean()) {
      return true;
    }
    rewind(start);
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
    return out.current() == HEADER_BYTES;
  }

  /** The bytes that are left. */
  public int room() {
    return Math.max(0, maxBytes - out.current() - optBytes());
  }

  public byte[] toBytes() {
    out.writeU16At(flags, FLAGS_AT);
    for (int i = 0; i < counts.length; i++) {
      out.writeU16At(counts[i], COUNTS_AT + 2 * i);
    }
    int end = out.current();
    if (optBytes() > 0) {
      out.writeU16At(counts[Section.ADDITIONAL] + 1, COUNTS_AT + 2 * Section.ADDITIONAL);
      out.writeU8(0);
      out.writeU16(Type.OPT);
      out.writeU16(OPT_PAYLOAD_SIZE);
      out.writeU32(0);
      out.writeU16(options.current());
      out.writeByteArray(options.toByteArray());
    }
    byte[] message = out.toByteArray();
    out.jump(end);
    return message;
  }

  private int optBytes() {
    return options.current() == 0 ? 0 : OPT_HEADER_BYTES + options.current();
  }

  private void rewind(int start) {
    out.jump(start);
    suffixes.values().removeIf(offset -> offset >= start);
  }

  private int enter(int next) {
    if (next < section) {
      throw new IllegalStateException("sections are filled in order");
    }
    section = next;
    return out.current();
  }

  private boolean keep(int start, int limit) {
    if (out.current() > limit) {
      rewind(start);
      return false;
    }
    counts[section]++;
    return true;
  }

  private void writeData(int type, byte[] data) {
    int position = 0;
    if (data.length == 0 && type == Type.TXT) {
      out.writeU8(0); // RFC 6763 §6.1
    } else if (data.length > 0 && (!legacy || type == Type.PTR || type == Type.CNAME)) {
      position = Rdata.bytesBeforeNames(type);
      out.writeByteArray(data, 0, position);
      for (int i = 0; i < Rdata.names(type); i++) {
        position = writeName(data, position);
      }
    }
    out.writeByteArray(data, position, data.length - position);
  }

  /** Writes the uncompressed name that begins at the offset, and returns the offset after it. */
  private int writeName(byte[] bytes, int offset) {
    int end = offset;
    while (bytes[end] != 0) {
      end += bytes[end] + 1;
    }
    for (int label = offset; label < end; label += bytes[label] + 1) {
      Integer earlier =
          suffixes.putIfAbsent(ByteBuffer.wrap(bytes, label, end - label), out.current());
      if (earlier != null) {
        out.writeU16(POINTER | earlier);
        return end + 1;
      }
      out.writeByteArray(bytes, label, bytes[label] + 1);
    }
    out.writeU8(0);
    return end + 1;
  }
}
