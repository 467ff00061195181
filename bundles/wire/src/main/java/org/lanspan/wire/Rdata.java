package org.lanspan.wire;

import java.util.Arrays;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/** Converts between a DNS record and its RDATA, and knows where names lie in each type's data. */
public final class Rdata {
  /** Type, class, TTL and data length. */
  private static final int FIXED_BYTES = 10;

  private Rdata() {}

  /** The data, uncompressed. Unlike dnsjava's canonical form, it keeps the case of names. */
  public static byte[] of(Record record) {
    if (record.getType() == Type.A
        || record.getType() == Type.AAAA
        || record.getType() == Type.TXT) {
      return record.rdataToWireCanonical(); // The same bytes, without writing the owner first.
    }
    byte[] wire = record.toWire(Section.ANSWER);
    return Arrays.copyOfRange(wire, record.getName().length() + FIXED_BYTES, wire.length);
  }

  /** Reads this many bytes of a message as data of the type, and writes out the names in it. */
  public static byte[] read(int type, DNSInput in, int length) throws WireParseException {
    int end = in.current() + length;
    DNSOutput expanded = new DNSOutput();
    expanded.writeByteArray(in.readByteArray(bytesBeforeNames(type)));
    for (int i = 0; i < names(type); i++) {
      new Name(in).toWire(expanded, null);
    }
    if (in.current() > end) {
      throw new WireParseException("name runs past the data");
    }
    expanded.writeByteArray(in.readByteArray(end - in.current()));
    return expanded.toByteArray();
  }

  /** The record that has this uncompressed data. */
  public static Record toRecord(Name name, int type, int dclass, long ttl, byte[] data)
      throws WireParseException {
    try {
      Record record = Record.newRecord(name, type, dclass, ttl, data);
      if (record == null) {
        throw new WireParseException("bad record data");
      }
      return record;
    } catch (RuntimeException e) {
      // dnsjava's many record parsers refuse bad data with unchecked exceptions too.
      throw new WireParseException("bad record data", e);
    }
  }

  /** How many names in a row may be compressed in this type's data (RFC 6762 §18.14). */
  public static int names(int type) {
    return switch (type) {
      case Type.NS, Type.CNAME, Type.PTR, Type.DNAME, Type.NSEC, Type.SRV -> 1;
      case Type.MX, Type.AFSDB, Type.RT, Type.KX -> 1;
      case Type.SOA, Type.RP, Type.PX -> 2;
      default -> 0;
    };
  }

  /** How many bytes come before those names. */
  public static int bytesBeforeNames(int type) {
    return switch (type) {
      case Type.MX, Type.AFSDB, Type.RT, Type.KX, Type.PX -> 2;
      case Type.SRV -> 6;
      default -> 0;
    };
  }
}
