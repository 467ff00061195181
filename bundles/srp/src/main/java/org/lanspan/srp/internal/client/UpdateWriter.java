package org.lanspan.srp.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.srp.Owner;
import org.lanspan.crypto.SigningKey;
import org.lanspan.srp.internal.registry.LeaseOption;
import org.lanspan.srp.internal.update.Sig0;
import org.lanspan.wire.Edns;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.KEYRecord;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Writes signed SRP updates for one zone (RFC 9665 §3.3.1). */
record UpdateWriter(Name zone, SigningKey key) {
  private static final long TTL_SECONDS = 120;
  private static final int DNSSEC_PROTOCOL = 3;
  private static final long VALID_SECONDS = 300;

  /** A lease of zero removes the host with its services. */
  byte[] write(
      int id, DeviceDescription device, InetAddress local, LeaseOption lease, Instant now) {
    Name host = inZone(device.host());
    int algorithm = SigningKey.ALGORITHM.number();
    KEYRecord keyRecord =
        new KEYRecord(host, DClass.IN, TTL_SECONDS, 0, DNSSEC_PROTOCOL, algorithm, key.publicKey());
    List<Record> records = new ArrayList<>(List.of(deleteAll(host), keyRecord));
    if (lease.lease() > 0) {
      for (InetAddress address :
          device.addresses().isEmpty() ? List.of(local) : device.addresses()) {
        int type = address instanceof Inet4Address ? Type.A : Type.AAAA;
        records.add(Record.newRecord(host, type, DClass.IN, TTL_SECONDS, address.getAddress()));
      }
      device.service().ifPresent(service -> describe(service, host, records));
    }
    Message update = new Message(id);
    update.getHeader().setOpcode(Opcode.UPDATE);
    update.addRecord(Record.newRecord(zone, Type.SOA, DClass.IN), Section.ZONE);
    records.forEach(record -> update.addRecord(record, Section.UPDATE));
    List<EDNSOption> options = new ArrayList<>(List.of(lease.option()));
    device
        .owner()
        .ifPresent(it -> options.add(new GenericEDNSOption(Owner.OPTION_CODE, it.optionData())));
    update.addRecord(new OPTRecord(Edns.UDP_BYTES, 0, 0, 0, options), Section.ADDITIONAL);
    update.addRecord(signature(update.toWire(), keyRecord, now), Section.ADDITIONAL);
    return update.toWire();
  }

  /** Throws IllegalArgumentException if it would be too long. */
  Name inZone(Name name) {
    return Names.move(name, Name.root, zone)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    Names.text(name) + " is too long for " + Names.text(zone)));
  }

  private void describe(DeviceDescription.Service service, Name host, List<Record> records) {
    Name instance = inZone(service.instance());
    records.add(new PTRRecord(new Name(instance, 1), DClass.IN, TTL_SECONDS, instance));
    for (Name subtype : service.subtypes()) {
      records.add(new PTRRecord(inZone(subtype), DClass.IN, TTL_SECONDS, instance));
    }
    records.add(deleteAll(instance));
    records.add(new SRVRecord(instance, DClass.IN, TTL_SECONDS, 0, 0, service.port(), host));
    DNSOutput txt = new DNSOutput();
    (service.txt().isEmpty() ? List.of("") : service.txt())
        .forEach(string -> txt.writeCountedString(string.getBytes(UTF_8)));
    records.add(Record.newRecord(instance, Type.TXT, DClass.IN, TTL_SECONDS, txt.toByteArray()));
  }

  /** RFC 2931 §3.1. The signer is in lower case, which every reading of the RFC accepts. */
  private Record signature(byte[] unsigned, KEYRecord signer, Instant now) {
    DNSOutput sig = new DNSOutput();
    sig.writeU16(0);
    sig.writeU8(signer.getAlgorithm());
    sig.writeU8(0);
    sig.writeU32(0);
    // A clock that was never set sends no dates, as devices without a clock do.
    boolean dated = !now.isBefore(Sig0.EARLIEST_TRUE_TIME);
    sig.writeU32(dated ? (now.getEpochSecond() + VALID_SECONDS) & 0xFFFFFFFFL : 0);
    sig.writeU32(dated ? (now.getEpochSecond() - VALID_SECONDS) & 0xFFFFFFFFL : 0);
    sig.writeU16(signer.getFootprint());
    signer.getName().toWireCanonical(sig);
    byte[] head = sig.toByteArray();
    ByteBuffer signed = ByteBuffer.allocate(head.length + unsigned.length).put(head).put(unsigned);
    sig.writeByteArray(key.sign(signed.array()));
    return Record.newRecord(Name.root, Type.SIG, DClass.ANY, 0, sig.toByteArray());
  }

  private static Record deleteAll(Name name) {
    return Record.newRecord(name, Type.ANY, DClass.ANY, 0);
  }
}
