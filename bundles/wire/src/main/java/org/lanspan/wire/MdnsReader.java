package org.lanspan.wire;

import static org.lanspan.wire.MdnsPacket.CLASS_FLAG;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lanspan.wire.MdnsPacket.Asked;
import org.lanspan.wire.MdnsPacket.Option;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.MessageReader.Entry;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.TTL;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/**
 * Reads a Multicast DNS packet as devices really send it: a bad record is skipped, the rest kept.
 */
public final class MdnsReader {

  private static final int MAX_BITMAP_BYTES = 32;

  private final List<Asked> questions = new ArrayList<>();
  private final List<Resource> answers = new ArrayList<>();
  private final List<Resource> authorities = new ArrayList<>();
  private final List<Resource> additionals = new ArrayList<>();
  private final List<Option> options = new ArrayList<>();
  private int recordsSeen;
  private int malformed;
  private boolean bytesFollow;

  private MdnsReader() {}

  /** Never throws. Questions and records of a class other than IN are left out. */
  public static MdnsPacket read(byte[] message) {
    return new MdnsReader().packet(message);
  }

  /** Null unless every byte belongs to a sound question or record. */
  public static @Nullable MdnsPacket readStrictly(byte[] message) {
    MdnsReader reader = new MdnsReader();
    MdnsPacket packet = reader.packet(message);
    return packet.malformed() == 0 && !reader.bytesFollow ? packet : null;
  }

  private MdnsPacket packet(byte[] message) {
    try {
      MessageReader in = new MessageReader(message, true);
      while (in.hasNext()) {
        keep(in.next());
      }
      bytesFollow = in.remaining() > 0;
    } catch (WireParseException e) {
      malformed++;
    }
    byte[] header = Arrays.copyOf(message, DnsHeader.BYTES);
    return new MdnsPacket(
        DnsHeader.id(header),
        DnsHeader.flags(header),
        questions,
        answers,
        authorities,
        additionals,
        options,
        malformed);
  }

  private void keep(Entry entry) {
    int type = entry.type();
    int dclass = entry.dclass() & ~CLASS_FLAG;
    boolean flagged = dclass != entry.dclass();
    try {
      if (entry.section() == Section.QUESTION) {
        if (dclass == DClass.IN || dclass == DClass.ANY) {
          questions.add(new Asked(nameOf(entry), type, flagged));
        }
        return;
      }
      int index = recordsSeen++;
      if (type == Type.OPT && entry.section() == Section.ADDITIONAL) {
        entry.readOptions(options::add);
      } else if (type == 0 || !Type.isRR(type)) {
        malformed++;
      } else if (dclass == DClass.IN) {
        long ttl = Math.min(entry.ttl(), TTL.MAX_VALUE);
        Record record = build(nameOf(entry), type, ttl, expand(entry));
        sectionOf(entry).add(new Resource(record, flagged, index));
      }
    } catch (IOException | RuntimeException e) {
      // dnsjava refuses to write some bad data with unchecked exceptions.
      malformed++;
    }
  }

  private List<Resource> sectionOf(Entry record) {
    return switch (record.section()) {
      case Section.ANSWER -> answers;
      case Section.AUTHORITY -> authorities;
      default -> additionals;
    };
  }

  private static Name nameOf(Entry entry) throws WireParseException {
    if (!entry.name().isAbsolute()) {
      throw new WireParseException("bad name");
    }
    return entry.name();
  }

  /** The data with its names written out. */
  private static byte[] expand(Entry record) throws WireParseException {
    int type = record.type();
    if (type == Type.TXT && record.length() == 0) {
      return new byte[1]; // RFC 6763 §6.1
    }
    byte[] expanded = record.expandedData();
    if (type == Type.NSEC) {
      DNSInput bitmap = new DNSInput(expanded);
      Name unused = new Name(bitmap);
      checkBitmap(bitmap);
    }
    return expanded;
  }

  /** RFC 4034 §4.1.2. python-zeroconf 0.47 fails this, and lists the types it does not have. */
  private static void checkBitmap(DNSInput bitmap) throws WireParseException {
    int previous = -1;
    while (bitmap.remaining() > 0) {
      int window = bitmap.readU8();
      int length = bitmap.readCountedString().length;
      if (window <= previous || length == 0 || length > MAX_BITMAP_BYTES) {
        throw new WireParseException("bad type bitmap");
      }
      previous = window;
    }
  }

  private static Record build(Name name, int type, long ttl, byte[] data)
      throws WireParseException {
    Record record = Rdata.toRecord(name, type, DClass.IN, ttl, data);
    if (!survivesWriting(record, data)) {
      throw new WireParseException("bad record data");
    }
    return record;
  }

  /** dnsjava reads some rare types more leniently than it writes them. */
  private static boolean survivesWriting(Record record, byte[] data) {
    return switch (record.getType()) {
      case Type.A, Type.AAAA, Type.PTR, Type.SRV, Type.TXT, Type.NSEC -> true;
      default -> Arrays.equals(Rdata.of(record), data);
    };
  }
}
