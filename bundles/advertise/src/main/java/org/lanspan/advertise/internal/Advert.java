package org.lanspan.advertise.internal;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.mdns.Origin;
import org.lanspan.api.net.Family;
import org.lanspan.api.srp.RegisteredService;
import org.lanspan.api.srp.Registration;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * A registration as Multicast DNS records. Every link shares the one copy.
 *
 * @param holdings the host's and then each service's; none if the host has no address to publish
 */
record Advert(Name host, List<Holding> holdings) {
  /** The TTLs of RFC 6762 §10. A device may ask for shorter ones. */
  private static final long HOST_TTL = 120;

  private static final long OTHER_TTL = 4500;

  static Advert of(Registration registration) {
    Name host = registration.host();
    if (registration.addresses().isEmpty()) {
      return none(host);
    }
    int checksum = checksum(registration.key().getKey());
    List<Holding> holdings = new ArrayList<>();
    holdings.add(
        new Holding(
            registration.addresses().stream().map(address -> record(host, address)).toList(),
            List.of(),
            Optional.of(new Origin(checksum, registration.receivedAt()))));
    registration.services().forEach(service -> holdings.add(holding(service, checksum)));
    return new Advert(host, List.copyOf(holdings));
  }

  static Advert none(Name host) {
    return new Advert(host, List.of());
  }

  static long receivedAt(Holding holding) {
    return holding.origin().orElseThrow().receivedAt();
  }

  private static Holding holding(RegisteredService service, int checksum) {
    List<Record> records = new ArrayList<>();
    records.add(capped(service.srv(), HOST_TTL));
    service.txt().forEach(txt -> records.add(capped(txt, OTHER_TTL)));
    long ttl = Math.min(service.txt().get(0).getTTL(), OTHER_TTL);
    List<Record> pointers = new ArrayList<>();
    for (Name browseName : service.browseNames()) {
      pointers.add(new PTRRecord(browseName, DClass.IN, ttl, service.instance()));
      if (service.instance().subdomain(browseName)) {
        pointers.add(new PTRRecord(Names.TYPE_LIST, DClass.IN, OTHER_TTL, browseName));
      }
    }
    return new Holding(records, pointers, Optional.of(new Origin(checksum, service.receivedAt())));
  }

  private static Record record(Name host, InetAddress address) {
    int type = Family.of(address) == Family.IPV4 ? Type.A : Type.AAAA;
    return Record.newRecord(host, type, DClass.IN, HOST_TTL, address.getAddress());
  }

  private static Record capped(Record record, long ttl) {
    return record.getTTL() <= ttl
        ? record
        : Record.newRecord(record.getName(), record.getType(), DClass.IN, ttl, Rdata.of(record));
  }

  /** draft-ietf-dnssd-tsr §2. Bytes that fill no word are left out, as mDNSResponder intends. */
  private static int checksum(byte[] key) {
    int sum = 0;
    for (ByteBuffer words = ByteBuffer.wrap(key); words.remaining() >= Integer.BYTES; ) {
      sum += words.getInt();
    }
    return sum;
  }
}
