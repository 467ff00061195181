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
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.TTL;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/** Reads what devices really send: a bad record is skipped by its length and the rest is kept. */
public final class MdnsReader {
  private static final int POINTER = 0xC0;
  private static final int MAX_BITMAP_BYTES = 32;

  private final byte[] message;

  /** Walks the message's frame and never follows a pointer, so bad content cannot derail it. */
  private final DNSInput in;

  private final List<Asked> questions = new ArrayList<>();
  private final List<Resource> answers = new ArrayList<>();
  private final List<Resource> authorities = new ArrayList<>();
  private final List<Resource> additionals = new ArrayList<>();
  private final List<Option> options = new ArrayList<>();
  private int recordsSeen;
  private int malformed;

  private MdnsReader(byte[] message) {
    this.message = message;
    this.in = new DNSInput(message);
  }

  /** Never throws. Questions and records of a class other than IN are left out. */
  public static MdnsPacket read(byte[] message) {
    return new MdnsReader(message).packet();
  }

  /** Null unless every byte belongs to a sound question or record. */
  public static @Nullable MdnsPacket readStrictly(byte[] message) {
    MdnsReader reader = new MdnsReader(message);
    MdnsPacket packet = reader.packet();
    return packet.malformed() == 0 && reader.in.remaining() == 0 ? packet : null;
  }

  private MdnsPacket packet() {
    int id = 0;
    int flags = 0;
    try {
      id = in.readU16();
      flags = in.readU16();
      int questionCount = in.readU16();
      int answerCount = in.readU16();
      int authorityCount = in.readU16();
      int additionalCount = in.readU16();
      for (int i = 0; i < questionCount; i++) {
        readQuestion();
      }
      readSection(answerCount, answers, false);
      readSection(authorityCount, authorities, false);
      readSection(additionalCount, additionals, true);
    } catch (WireParseException e) {
      malformed++;
    }
    return new MdnsPacket(
        id, flags, questions, answers, authorities, additionals, options, malformed);
  }

  private void readQuestion() throws WireParseException {
    int nameAt = skipName();
    int type = in.readU16();
    int flaggedClass = in.readU16();
    int dclass = flaggedClass & ~CLASS_FLAG;
    try {
      if (dclass == DClass.IN || dclass == DClass.ANY) {
        questions.add(new Asked(new Name(at(nameAt)), type, flaggedClass != dclass));
      }
    } catch (WireParseException | IllegalArgumentException e) {
      malformed++;
    }
  }

  private void readSection(int count, List<Resource> section, boolean mayHoldOpt)
      throws WireParseException {
    for (int i = 0; i < count; i++) {
      int nameAt = skipName();
      int type = in.readU16();
      int flaggedClass = in.readU16();
      long ttl = Math.min(in.readU32(), TTL.MAX_VALUE);
      int length = in.readU16();
      int dataAt = in.current();
      byte[] data = in.readByteArray(length);
      int index = recordsSeen++;
      try {
        if (type == Type.OPT && mayHoldOpt) {
          readOptions(new DNSInput(data));
        } else if (type == 0 || !Type.isRR(type)) {
          malformed++;
        } else if ((flaggedClass & ~CLASS_FLAG) == DClass.IN) {
          Record record = build(new Name(at(nameAt)), type, ttl, expand(type, dataAt, data));
          section.add(new Resource(record, flaggedClass != DClass.IN, index));
        }
      } catch (IOException | RuntimeException e) {
        // dnsjava's many record parsers refuse bad data with unchecked exceptions too.
        malformed++;
      }
    }
  }

  private void readOptions(DNSInput data) throws WireParseException {
    while (data.remaining() > 0) {
      options.add(new Option(data.readU16(), data.readByteArray(data.readU16())));
    }
  }

  /** Steps over a name and returns where it began. */
  private int skipName() throws WireParseException {
    int start = in.current();
    for (int length = in.readU8(); length != 0; length = in.readU8()) {
      if (length >= POINTER) {
        in.readU8();
        break;
      }
      if ((length & POINTER) != 0) {
        throw new WireParseException("label too long");
      }
      in.readByteArray(length);
    }
    return start;
  }

  private DNSInput at(int offset) {
    DNSInput input = new DNSInput(message);
    input.jump(offset);
    return input;
  }

  /** The data with its names written out. */
  private byte[] expand(int type, int dataAt, byte[] data) throws WireParseException {
    if (type == Type.TXT && data.length == 0) {
      return new byte[1]; // RFC 6763 §6.1
    }
    if (Rdata.names(type) == 0) {
      return data;
    }
    byte[] expanded = Rdata.read(type, at(dataAt), data.length);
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
    Record record = Record.newRecord(name, type, DClass.IN, ttl, data);
    if (record == null || !survivesWriting(record, data)) {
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
