package org.lanspan.dns.internal.zone;

import static org.xbill.DNS.DClass.IN;

import java.net.Inet4Address;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.server.ProtocolOffer;
import org.lanspan.api.server.Signer;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.common.service.CurrentService;
import org.lanspan.dns.internal.access.ServerAddresses;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.wire.Names;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.NSECRecord;
import org.xbill.DNS.NSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TTL;
import org.xbill.DNS.Type;

/**
 * Makes the records that the DNS server answers in place of a zone: SOA, NS, its protocols' SRVs,
 * domain enumeration and its own addresses (RFC 8766 §6).
 */
public final class AdministrativeRecords {
  private static final long TTL = 10;
  private static final Answer NONE = new Answer.NoData("the name has no such record", false);
  private static final List<String> ENUMERATIONS = List.of("b", "db", "lb", "r", "dr");
  private static final List<Name> PROTOCOLS =
      Stream.of(
              "_dns-llq._udp",
              "_dns-llq._tcp",
              "_dns-llq-tls._tcp",
              "_dns-push-tls._tcp",
              "_dns-update._udp",
              "_dns-update._tcp",
              "_dns-update-tls._tcp",
              "_dnssd-srp._tcp",
              "_dnssd-srp-tls._tcp")
          .map(Names::parse)
          .toList();

  public final CurrentService<Signer> signer = new CurrentService<>(next -> {});

  private final ZoneTable zones;
  private final ServerAddresses serverAddresses;

  /** Each with the two labels of its service. */
  private final Map<ProtocolOffer, Name> offers = new LinkedHashMap<>();

  public AdministrativeRecords(ZoneTable zones, ServerAddresses serverAddresses) {
    this.zones = zones;
    this.serverAddresses = serverAddresses;
  }

  public void add(ProtocolOffer offer) {
    offers.put(offer, Names.parse(offer.service()));
  }

  public void remove(ProtocolOffer offer) {
    offers.remove(offer);
  }

  public SOARecord soa(Name apex, Client client) {
    DnsSettings settings = zones.settings();
    long serial = zones.serial(apex, client);
    return new SOARecord(
        apex, IN, TTL, settings.hostname(), settings.contact(), serial, 7200, 3600, 86400, TTL);
  }

  /** Whether it has the form of a domain enumeration name (RFC 6763 §11). */
  static boolean isEnumeration(Name name) {
    return Names.labelIs(name, 1, "_dns-sd")
        && Names.labelIs(name, 2, "_udp")
        && ENUMERATIONS.stream().anyMatch(kind -> Names.labelIs(name, 0, kind));
  }

  /** Whether it names one of the server's protocols directly below the apex. */
  boolean isProtocol(Name name, Apex apex) {
    if (name.labels() != apex.name().labels() + 2 || name.getLabel(0)[1] != '_') {
      return false;
    }
    Name service = service(name, apex);
    return PROTOCOLS.contains(service) || offers.containsValue(service);
  }

  /**
   * Whether the name is on the way to a zone's registrar (RFC 9665 §3.1.1). A client that may not
   * read the zone may still register in it.
   */
  boolean leadsToRegistrar(Name name, Apex apex) {
    return registrars(apex)
        .anyMatch(
            offer -> name.equals(apex.name()) || service(name, apex).equals(offers.get(offer)));
  }

  /** The answer, or null if the question is the zone's to answer. */
  @Nullable Answer answer(Apex apex, Query query) {
    Name name = query.name();
    Client client = query.client();
    int type = query.type();
    Name hostname = zones.settings().hostname();
    List<Record> records = new ArrayList<>();
    if (name.equals(apex.name())) {
      records.addAll(atApex(apex, query));
    } else if (isEnumeration(name)
        && (apex.role() == Apex.Role.REVERSE || name.labels() == apex.name().labels() + 3)) {
      domains(apex, name, client).forEach(d -> records.add(new PTRRecord(name, IN, TTL, d)));
    } else if (isProtocol(name, apex)) {
      ports(apex, name, client)
          .forEach(p -> records.add(new SRVRecord(name, IN, TTL, 0, 0, p, hostname)));
    } else if (!name.equals(hostname)) {
      return type == Type.SOA || type == Type.NS || type == Type.DS ? NONE : null;
    }
    if (name.equals(hostname)) {
      records.addAll(addresses(name, client));
    }
    if (type == Type.NSEC) {
      return nsec(name, records);
    }
    records.removeIf(record -> type != Type.ANY && record.getType() != type);
    if (records.isEmpty()) {
      return NONE;
    }
    List<Record> glue =
        type == Type.NS || type == Type.SRV ? addresses(hostname, client) : List.of();
    BooleanSupplier current =
        records.get(0) instanceof SOARecord soa
            ? () -> zones.serial(name, client) == soa.getSerial()
            : () -> true;
    return new Answer.Found(List.copyOf(records), glue, current);
  }

  /** The NSEC that speaks of this one name (RFC 8766 §5.5.3). */
  Answer nsec(Name name, List<Record> records) {
    IntStream always =
        signer.get() == null ? IntStream.of(Type.NSEC) : IntStream.of(Type.NSEC, Type.RRSIG);
    int[] types = IntStream.concat(records.stream().mapToInt(Record::getType), always).toArray();
    Name next = Names.successor(name);
    return new Answer.Found(
        List.of(new NSECRecord(name, IN, TTL, next, types)), List.of(), () -> true);
  }

  private List<Record> atApex(Apex apex, Query query) {
    Name name = query.name();
    List<Record> records = new ArrayList<>(List.of(soa(name, query.client())));
    Stream.concat(Stream.of(zones.settings().hostname()), apex.fellows().stream())
        .distinct()
        .forEach(server -> records.add(new NSRecord(name, IN, TTL, server)));
    Signer current = signer.get();
    if (current != null) {
      // A DS lies on the parent's side of the cut, so it is not among the apex's own types.
      current.keys(apex.name()).stream()
          .filter(key -> key.getType() != Type.DS || query.type() == Type.DS)
          .forEach(records::add);
    }
    return records;
  }

  private List<Name> domains(Apex apex, Name name, Client client) {
    boolean register = Names.labelIs(name, 0, "r") || Names.labelIs(name, 0, "dr");
    List<Name> domains =
        (register
                ? zones.allApexes().filter(this::registers).map(Apex::name).sorted()
                : Stream.concat(
                    zones.browseDomains(client),
                    zones.settings().browseDomains().stream()
                        .filter(domain -> !zones.hides(domain, client))))
            .distinct()
            .toList();
    if (domains.isEmpty() || !(Names.labelIs(name, 0, "db") || Names.labelIs(name, 0, "dr"))) {
      return domains;
    }
    return List.of(domains.contains(apex.name()) ? apex.name() : domains.get(0));
  }

  private boolean registers(Apex apex) {
    return apex.role() == Apex.Role.SERVICES && registrars(apex).findAny().isPresent();
  }

  private Stream<ProtocolOffer> registrars(Apex apex) {
    return offers.keySet().stream().filter(offer -> offer.registers() && offer.offeredAt(apex));
  }

  private Stream<Integer> ports(Apex apex, Name name, Client client) {
    Name service = service(name, apex);
    return offers.keySet().stream()
        .filter(offer -> service.equals(offers.get(offer)) && offer.offeredAt(apex))
        .flatMap(offer -> serverAddresses.ports(offer.transport(), client).stream())
        .distinct();
  }

  private static Name service(Name name, Apex apex) {
    return Names.move(name, apex.name(), Name.root).orElse(name);
  }

  private List<Record> addresses(Name name, Client client) {
    return serverAddresses.addresses(client).stream()
        .<Record>map(
            address ->
                address instanceof Inet4Address
                    ? new ARecord(name, IN, TTL, address)
                    : new AAAARecord(name, IN, TTL, address))
        .toList();
  }
}
