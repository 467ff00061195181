package org.lanspan.push.internal.watch;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.lanspan.api.net.Addresses;
import org.lanspan.push.internal.PushTlv;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Finds the DNS Push servers of a name by SOA and SRV queries (RFC 8765 §6.1). It blocks. */
public record PushServerDiscovery(Lookup resolver, RandomGenerator random) {
  /** Asks a resolver one question. */
  public interface Lookup {
    Message ask(Name name, int type) throws IOException;
  }

  /** A Push server, whose certificate must be for {@code host}. */
  public record Target(String host, InetSocketAddress address) {}

  /** Never none; the best first. */
  public List<Target> serversOf(Name name) throws IOException {
    Name zone = zoneOf(name);
    Name service =
        Names.move(Names.parse(PushTlv.SERVICE), Name.root, zone)
            .orElseThrow(() -> new IOException("the name of the zone is too long"));
    Message response = resolver.ask(service, Type.SRV);
    List<SRVRecord> offers = new ArrayList<>();
    for (Record record : response.getSection(Section.ANSWER)) {
      if (record instanceof SRVRecord srv && !srv.getTarget().equals(Name.root)) {
        offers.add(srv);
      }
    }
    if (offers.isEmpty()) {
      throw new IOException(
          Names.text(zone) + " does not offer DNS Push; a Lanspan server needs listen_tls for it");
    }
    List<Target> targets = new ArrayList<>();
    while (!offers.isEmpty()) {
      SRVRecord srv = takeNext(offers);
      targets.addAll(at(srv.getTarget(), srv.getPort()));
    }
    if (targets.isEmpty()) {
      throw new IOException("the DNS Push server of " + Names.text(zone) + " has no address");
    }
    return targets;
  }

  /** One for each address of the host. */
  public List<Target> at(Name host, int port) throws IOException {
    List<Target> targets = new ArrayList<>();
    for (int type : List.of(Type.A, Type.AAAA)) {
      for (Record record : resolver.ask(host, type).getSection(Section.ANSWER)) {
        if (record.getType() == type) {
          InetAddress address = Addresses.of(Rdata.of(record));
          targets.add(new Target(Names.text(host), new InetSocketAddress(address, port)));
        }
      }
    }
    return targets;
  }

  private Name zoneOf(Name name) throws IOException {
    // The root counts as a label here, and the search stops short of a top-level domain.
    for (int skip = 0; skip == 0 || name.labels() - skip > 2; skip++) {
      Message response = resolver.ask(new Name(name, skip), Type.SOA);
      Optional<Name> zone =
          Stream.of(Section.ANSWER, Section.AUTHORITY)
              .flatMap(section -> response.getSection(section).stream())
              .filter(record -> record.getType() == Type.SOA && name.subdomain(record.getName()))
              .map(Record::getName)
              .findFirst();
      if (zone.isPresent()) {
        return zone.get();
      }
    }
    throw new IOException(
        "the resolver knows no zone for " + Names.text(name) + "; try --resolver or --server");
  }

  /** RFC 2782: the lowest priority, and among equals by chance according to weight. */
  private SRVRecord takeNext(List<SRVRecord> offers) {
    int priority = offers.stream().mapToInt(SRVRecord::getPriority).min().orElseThrow();
    List<SRVRecord> best = offers.stream().filter(srv -> srv.getPriority() == priority).toList();
    long ticket = random.nextLong(best.stream().mapToLong(PushServerDiscovery::chances).sum());
    int index = 0;
    while (ticket >= chances(best.get(index))) {
      ticket -= chances(best.get(index++));
    }
    offers.remove(best.get(index));
    return best.get(index);
  }

  /** A weight of zero keeps a very small chance. */
  private static long chances(SRVRecord srv) {
    return 1 + 100L * srv.getWeight();
  }
}
