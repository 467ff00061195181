package org.lanspan.srp.internal.update;

import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.EDNS_VERSION;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.MALFORMED;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.NOT_SRP;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.OUTSIDE_ZONE;
import static org.lanspan.srp.internal.registry.UpdateRejection.Cause.WRONG_ZONE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.srp.Owner;
import org.lanspan.srp.internal.registry.LeaseOption;
import org.lanspan.srp.internal.registry.UpdateRejection;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.Edns;
import org.lanspan.wire.MdnsPacket.Option;
import org.lanspan.wire.MessageReader;
import org.lanspan.wire.MessageReader.Entry;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/** Parses a DNS Update request, and writes its response (RFC 2136 §2, §3.1, §3.4.1 and §3.8). */
final class UpdateMessage {
  // What read() has found.
  final List<Entry> updates = new ArrayList<>();
  Name zone = Name.root;
  Optional<LeaseOption> lease = Optional.empty();
  Optional<Owner> owner = Optional.empty();
  Optional<Sig0> signature = Optional.empty();

  private final byte[] bytes;
  private boolean edns;

  /** Takes at least a header. */
  UpdateMessage(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Reads it, and checks that it is a valid DNS Update for one of the zones. */
  void read(List<Name> zones) throws UpdateRejection, WireParseException {
    MessageReader in = new MessageReader(bytes);
    if (DnsHeader.count(bytes, Section.ZONE) != 1) {
      throw MALFORMED.because("an update names exactly one zone");
    }
    Entry soa = in.next();
    zone = soa.name();
    if (soa.type() != Type.SOA) {
      throw MALFORMED.because("the zone's type is not SOA");
    }
    while (in.hasNext()) {
      Entry entry = in.next();
      if (entry.section() == Section.UPDATE) {
        updates.add(entry);
      } else if (entry.section() == Section.ADDITIONAL) {
        readAdditional(entry, !in.hasNext());
      }
    }
    if (in.remaining() > 0) {
      throw MALFORMED.because("bytes follow the last record");
    }
    if (soa.dclass() != DClass.IN || !zones.contains(zone)) {
      throw WRONG_ZONE.because(Names.text(zone) + " is not a zone for registrations");
    }
    for (Entry update : updates) {
      prescan(update);
    }
    if (DnsHeader.count(bytes, Section.PREREQ) > 0) {
      throw NOT_SRP.because("an SRP update has no prerequisites");
    }
  }

  /** The options are left out if the request is not known to have had EDNS. */
  byte[] response(int rcode, List<EDNSOption> options) {
    Message response = new Message(DnsHeader.id(bytes));
    response.getHeader().setOpcode(Opcode.UPDATE);
    response.getHeader().setFlag(Flags.QR);
    response.getHeader().setRcode(rcode & 0xF);
    if (edns) {
      response.addRecord(
          new OPTRecord(Edns.UDP_BYTES, rcode >> 4, 0, 0, options), Section.ADDITIONAL);
    }
    return response.toWire();
  }

  private void readAdditional(Entry entry, boolean last)
      throws UpdateRejection, WireParseException {
    if (entry.type() == Type.OPT) {
      readOptions(entry);
    } else if (entry.type() == Type.SIG) {
      if (!last || entry.length() == 0) {
        throw MALFORMED.because("the signature is empty, or is not the last record");
      }
      signature = Optional.of(new Sig0(entry));
    }
  }

  private void readOptions(Entry opt) throws UpdateRejection, WireParseException {
    if (edns || !opt.name().equals(Name.root)) {
      throw MALFORMED.because("the OPT record is repeated or has a name");
    }
    edns = true;
    if ((opt.ttl() >> 16 & 0xFF) != 0) {
      throw EDNS_VERSION.because("only EDNS version 0 is known");
    }
    List<Option> options = new ArrayList<>();
    opt.readOptions(options::add);
    for (Option option : options) {
      if (option.code() == LeaseOption.CODE) {
        lease = Optional.of(LeaseOption.read(option.data()));
      } else if (option.code() == Owner.OPTION_CODE) {
        owner = Owner.parse(option.data());
      }
    }
  }

  private void prescan(Entry update) throws UpdateRejection {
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
