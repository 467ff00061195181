package org.lanspan.wire;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Encodes the questions and records of one DNS message, compressing names without changing their
 * letter case (RFC 1035 §4.1.4).
 */
public final class RecordWriter {
  private static final int POINTER = 0xC000;
  private static final int MAX_OFFSET = 0x3FFF;

  private final DNSOutput out = new DNSOutput(512);

  /** Compared byte for byte: dnsjava's own table ignores case, and so would change it. */
  private final Map<ByteBuffer, Integer> suffixes = new HashMap<>();

  /** The types whose data is compressed. */
  private final IntPredicate compressed;

  /** An owner equal to this, in any letter case, is written as a pointer to the first question. */
  private Name asked = Name.empty;

  /**
   * @param headerBytes zeros to begin with, for {@link #setU16}
   * @param classic whether to compress only the data that every resolver expands (RFC 3597 §4),
   *     instead of all that RFC 6762 §18.14 lists
   */
  public RecordWriter(int headerBytes, boolean classic) {
    this(type -> !classic || type == Type.PTR || type == Type.CNAME);
    out.writeByteArray(new byte[headerBytes]);
  }

  private RecordWriter(IntPredicate compressed) {
    this.compressed = compressed;
  }

  /** Begins with a request's header and questions. An SRV target stays whole (RFC 2782). */
  static RecordWriter afterQuestions(byte[] request, Name first, int questionsEnd) {
    RecordWriter writer =
        new RecordWriter(
            type -> type == Type.PTR || type == Type.CNAME || type == Type.NS || type == Type.SOA);
    int firstEnd = DnsHeader.BYTES + first.length();
    writer.out.writeByteArray(request, 0, DnsHeader.BYTES);
    writer.writeName(request, DnsHeader.BYTES);
    writer.out.writeByteArray(request, firstEnd, questionsEnd - firstEnd);
    writer.asked = first;
    return writer;
  }

  public void question(Name name, int type, int dclass) {
    if (type != Type.OPT && name.equals(asked)) {
      out.writeU16(POINTER | DnsHeader.BYTES);
    } else {
      writeName(name.toWire(), 0);
    }
    out.writeU16(type);
    out.writeU16(dclass);
  }

  /** Writes the record with these bits as its class and TTL. */
  public void record(Record record, int dclass, long ttl) {
    withoutData(record.getName(), record.getType(), dclass, ttl);
    int dataAt = out.current();
    writeData(record.getType(), Rdata.of(record));
    out.writeU16At(out.current() - dataAt, dataAt - 2);
  }

  /** Writes a record whose data length is zero. */
  public void withoutData(Name name, int type, int dclass, long ttl) {
    question(name, type, dclass);
    out.writeU32(ttl);
    out.writeU16(0);
  }

  /** Appends bytes that hold no name to point at. */
  public void append(byte[] bytes) {
    out.writeByteArray(bytes);
  }

  public int length() {
    return out.current();
  }

  /** Takes back what was written since it had this length. */
  public void truncate(int length) {
    out.jump(length);
    suffixes.values().removeIf(offset -> offset >= length);
  }

  public void setU16(int offset, int value) {
    out.writeU16At(value, offset);
  }

  public byte[] toBytes() {
    return out.toByteArray();
  }

  private void writeData(int type, byte[] data) {
    int position = 0;
    if (data.length == 0 && type == Type.TXT) {
      out.writeU8(0); // RFC 6763 §6.1
    } else if (data.length > 0 && compressed.test(type)) {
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
      if (earlier != null && earlier <= MAX_OFFSET) {
        out.writeU16(POINTER | earlier);
        return end + 1;
      }
      out.writeByteArray(bytes, label, bytes[label] + 1);
    }
    out.writeU8(0);
    return end + 1;
  }
}
