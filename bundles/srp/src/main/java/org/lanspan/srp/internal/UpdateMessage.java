package org.lanspan.srp.internal;

import static org.lanspan.srp.internal.Rejection.Cause.EDNS_VERSION;
import static org.lanspan.srp.internal.Rejection.Cause.MALFORMED;
import static org.lanspan.srp.internal.Rejection.Cause.NOT_SRP;
import static org.lanspan.srp.internal.Rejection.Cause.OUTSIDE_ZONE;
import static org.lanspan.srp.internal.Rejection.Cause.WRONG_ZONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.srp.Owner;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/** One exchange of DNS Update on the wire (RFC 2136 §2, §3.1, §3.4.1 and §3.8). */
final class UpdateMessage {
  private static final int COUNTS_AT = 4;
  private static final int UDP_BYTES = 1232;

  /** One record of the request, with the place of its data. */
  record Entry(Name name, int type, int dclass, long ttl, int dataAt, int length) {}

  private final byte[] bytes;
  private final List<Entry> updates = new ArrayList<>();
  private Name zone = Name.root;
  private boolean edns;
  private @Nullable LeaseOption lease;
  private @Nullable Owner owner;
  private @Nullable Sig0 signature;

  /** Takes at least a header. */
  UpdateMessage(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Reads it, and checks that it is a valid DNS Update for one of the zones. */
  void read(List<Name> zones) throws Rejection, WireParseException {
    DNSInput in = new DNSInput(bytes);
    in.jump(COUNTS_AT);
    int zoneCount = in.readU16();
    int prerequisites = in.readU16();
    int updateCount = in.readU16();
    int additionals = in.readU16();
    if (zoneCount != 1) {
      throw MALFORMED.because("an update names exactly one zone");
    }
    zone = new Name(in);
    if (in.readU16() != Type.SOA) {
      throw MALFORMED.because("the zone's type is not SOA");
    }
    int zoneClass = in.readU16();
    for (int i = 0; i < prerequisites; i++) {
      entry(in);
    }
    for (int i = 0; i < updateCount; i++) {
      updates.add(entry(in));
    }
    for (int i = 1; i <= additionals; i++) {
      readAdditional(in, i == additionals);
    }
    if (in.remaining() > 0) {
      throw MALFORMED.because("bytes follow the last record");
    }
    if (zoneClass != DClass.IN || !zones.contains(zone)) {
      throw WRONG_ZONE.because(Names.text(zone) + " is not a zone for registrations");
    }
    for (Entry update : updates) {
      prescan(update);
    }
    if (prerequisites > 0) {
      throw NOT_SRP.because("an SRP update has no prerequisites");
    }
  }

  Name zone() {
    return zone;
  }

  List<Entry> updates() {
    return updates;
  }

  Optional<LeaseOption> lease() {
    return Optional.ofNullable(lease);
  }

  Optional<Owner> owner() {
    return Optional.ofNullable(owner);
  }

  Optional<Sig0> signature() {
    return Optional.ofNullable(signature);
  }

  byte[] data(Entry entry) {
    return Arrays.copyOfRange(bytes, entry.dataAt(), entry.dataAt() + entry.length());
  }

  /** The name, perhaps compressed, that fills the entry's data from this offset on. */
  Name target(Entry entry, int offset) throws WireParseException {
    if (entry.length() <= offset) {
      throw new WireParseException("a record's data is too short");
    }
    DNSInput in = new DNSInput(bytes);
    in.jump(entry.dataAt() + offset);
    Name name = new Name(in);
    if (in.current() != entry.dataAt() + entry.length()) {
      throw new WireParseException("a name does not fill its record's data");
    }
    return name;
  }

  /** The options are left out if the request is not known to have had EDNS. */
  byte[] response(int rcode, List<EDNSOption> options) {
    Message response = new Message((bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF));
    response.getHeader().setOpcode(Opcode.UPDATE);
    response.getHeader().setFlag(Flags.QR);
    response.getHeader().setRcode(rcode & 0xF);
    if (edns) {
      response.addRecord(new OPTRecord(UDP_BYTES, rcode >> 4, 0, 0, options), Section.ADDITIONAL);
    }
    return response.toWire();
  }

  private static Entry entry(DNSInput in) throws WireParseException {
    Name name = new Name(in);
    int type = in.readU16();
    int dclass = in.readU16();
    long ttl = in.readU32();
    int length = in.readU16();
    Entry entry = new Entry(name, type, dclass, ttl, in.current(), length);
    in.readByteArray(length);
    return entry;
  }

  private void readAdditional(DNSInput in, boolean last) throws Rejection, WireParseException {
    int recordAt = in.current();
    Entry entry = entry(in);
    if (entry.type() == Type.OPT) {
      readOptions(entry);
    } else if (entry.type() == Type.SIG) {
      if (!last || entry.length() == 0) {
        throw MALFORMED.because("the signature is empty, or is not the last record");
      }
      DNSInput data = new DNSInput(bytes);
      data.jump(entry.dataAt());
      signature = new Sig0(bytes, recordAt, data);
    }
  }

  private void readOptions(Entry opt) throws Rejection, WireParseException {
    if (edns || !opt.name().equals(Name.root)) {
      throw MALFORMED.because("the OPT record is repeated or has a name");
    }
    edns = true;
    if ((opt.ttl() >> 16 & 0xFF) != 0) {
      throw EDNS_VERSION.because("only EDNS version 0 is known");
    }
    for (DNSInput in = new DNSInput(data(opt)); in.remaining() > 0; ) {
      int code = in.readU16();
      byte[] data = in.readByteArray(in.readU16());
      if (code == LeaseOption.CODE) {
        lease = LeaseOption.read(data);
      } else if (code == Owner.OPTION_CODE) {
        owner = Owner.parse(data).orElse(null);
      }
    }
  }

  private void prescan(Entry update) throws Rejection {
    if (!update.name().subdomain(zone)) {
      throw OUTSIDE_ZONE.because(Names.text(update.name()) + " is outside " + Names.text(zone));
    }
    boolean data = Type.isRR(update.type());
    boolean valid =
        switch (update.dclass()) {
          case DClass.IN -> data;
          case DClass.NONE -> data && update.ttl() == 0;
          case DClass.ANY ->
              (data || update.type() == Type.ANY) && update.ttl() == 0 && update.length() == 0;
          default -> false;
        };
    if (!valid) {
      throw MALFORMED.because(
          "a record of " + Names.text(update.name()) + " neither adds nor deletes");
    }
  }
}
