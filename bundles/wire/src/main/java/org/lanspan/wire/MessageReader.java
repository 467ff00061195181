package org.lanspan.wire;

import java.util.Arrays;
import java.util.function.Consumer;
import org.lanspan.wire.MdnsPacket.Option;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.Name;
import org.xbill.DNS.Section;
import org.xbill.DNS.WireParseException;

/**
 * Steps through the questions and records of a DNS message (RFC 1035 §4.1). It goes by the records'
 * lengths and leaves their data to the caller, so bad data cannot derail it.
 */
public final class MessageReader {
  private static final int POINTER = 0xC0;

  /**
   * A question or record of a {@link Section}. A question has no TTL and no data.
   *
   * @param at where it begins in the message
   */
  @SuppressWarnings("ArrayRecordComponent") // Entries are read, never compared.
  public record Entry(
      byte[] message,
      int section,
      int at,
      Name name,
      int type,
      int dclass,
      long ttl,
      int dataAt,
      int length) {
    /** The record's data as it was sent. */
    public byte[] data() {
      return Arrays.copyOfRange(message, dataAt, dataAt + length);
    }

    /** The record's data with the names in it written out. */
    public byte[] expandedData() throws WireParseException {
      return Rdata.names(type) == 0 ? data() : Rdata.read(type, input(0), length);
    }

    /** Reads the message from this offset of the data on, so that names in it resolve. */
    public DNSInput input(int offset) throws WireParseException {
      if (length <= offset) {
        throw new WireParseException("a record's data is too short");
      }
      DNSInput input = new DNSInput(message);
      input.jump(dataAt + offset);
      return input;
    }

    /** Gives out the options of an OPT record (RFC 6891 §6.1.2), up to a malformed one. */
    public void readOptions(Consumer<Option> options) throws WireParseException {
      for (DNSInput data = new DNSInput(data()); data.remaining() > 0; ) {
        options.accept(new Option(data.readU16(), data.readByteArray(data.readU16())));
      }
    }
  }

  private final byte[] message;
  private final DNSInput in;
  private final boolean skipsBadNames;
  private final boolean counted;
  private int section;
  private int readOfSection;

  public MessageReader(byte[] message) throws WireParseException {
    this(message, false);
  }

  /** Reads records that no header counts, as answers, until the input from the message ends. */
  public MessageReader(byte[] message, DNSInput records) {
    this.message = message;
    in = records;
    skipsBadNames = false;
    counted = false;
    section = Section.ANSWER;
  }

  /**
   * @param skipsBadNames whether a name that cannot be expanded reads as {@link Name#empty}
   */
  MessageReader(byte[] message, boolean skipsBadNames) throws WireParseException {
    this.message = message;
    this.skipsBadNames = skipsBadNames;
    counted = true;
    in = new DNSInput(message);
    in.readByteArray(DnsHeader.BYTES);
  }

  public boolean hasNext() {
    if (!counted) {
      return in.remaining() > 0;
    }
    while (section <= Section.ADDITIONAL && readOfSection == DnsHeader.count(message, section)) {
      section++;
      readOfSection = 0;
    }
    return section <= Section.ADDITIONAL;
  }

  public Entry next() throws WireParseException {
    if (!hasNext()) {
      throw new WireParseException("end of message");
    }
    readOfSection++;
    int at = in.current();
    Name name = readName();
    int type = in.readU16();
    int dclass = in.readU16();
    long ttl = section == Section.QUESTION ? 0 : in.readU32();
    int length = section == Section.QUESTION ? 0 : in.readU16();
    int dataAt = in.current();
    in.readByteArray(length);
    return new Entry(message, section, at, name, type, dclass, ttl, dataAt, length);
  }

  /** How many bytes follow the entry that was read last. */
  public int remaining() {
    return in.remaining();
  }

  private Name readName() throws WireParseException {
    int start = in.current();
    try {
      return new Name(in);
    } catch (WireParseException e) {
      if (!skipsBadNames || start == message.length) {
        throw e;
      }
      in.jump(start);
      skipName();
      return Name.empty;
    }
  }

  private void skipName() throws WireParseException {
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
  }
}
