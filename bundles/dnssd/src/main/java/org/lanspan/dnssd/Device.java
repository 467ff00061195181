package org.lanspan.dnssd;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.srp.Registration;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * A DNS-SD host: its name, its aliases and its address records.
 *
 * @param name as it was asked for, which may be an alias
 * @param aliases the CNAMEs that lead from that name, in order
 * @param addressRecords the A and AAAA records at their end
 */
public record Device(Name name, List<CNAMERecord> aliases, List<Record> addressRecords) {
  public static final int MAX_ALIASES = 4;

  /** RFC 6762 §10. */
  static final long HOST_TTL = 120;

  public Device {
    aliases = List.copyOf(aliases);
    addressRecords = List.copyOf(addressRecords);
  }

  public static Device read(RecordLookup records, Name name) {
    List<CNAMERecord> aliases = new ArrayList<>(0);
    List<Record> addresses = new ArrayList<>();
    Name host = name;
    while (host.subdomain(Names.LOCAL)) {
      addresses.addAll(records.find(host, Type.A));
      addresses.addAll(records.find(host, Type.AAAA));
      List<Record> next = addresses.isEmpty() ? records.find(host, Type.CNAME) : List.of();
      if (next.isEmpty() || aliases.size() == MAX_ALIASES || aliases.contains(next.get(0))) {
        break;
      }
      CNAMERecord alias = (CNAMERecord) next.get(0);
      aliases.add(alias);
      host = alias.getTarget();
    }
    return new Device(name, aliases, addresses);
  }

  /** A host that has these addresses, with this TTL. */
  public static Device of(Name name, List<InetAddress> addresses, long ttl) {
    List<Record> records = new ArrayList<>();
    for (InetAddress address : addresses) {
      int type = Family.of(address) == Family.IPV4 ? Type.A : Type.AAAA;
      records.add(Record.newRecord(name, type, DClass.IN, ttl, address.getAddress()));
    }
    return new Device(name, List.of(), records);
  }

  /** A registered host, as Multicast DNS shows it. */
  public static Device of(Registration registration) {
    return of(registration.host(), registration.addresses(), HOST_TTL);
  }

  /** The address in an A or AAAA record. */
  public static InetAddress address(Record record) {
    return Addresses.of(Rdata.of(record));
  }

  /** The name that has the addresses. */
  public Name host() {
    return aliases.isEmpty() ? name : aliases.get(aliases.size() - 1).getTarget();
  }

  /** Whether its addresses are ordinary DNS's to give. */
  public boolean isOutside() {
    return !host().subdomain(Names.LOCAL);
  }

  public List<InetAddress> addresses() {
    return addressRecords.stream().map(Device::address).toList();
  }
}
