package org.lanspan.srp.internal.client;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lanspan.api.net.Addresses;
import org.lanspan.srp.internal.client.RequesterNetwork.Server;
import org.lanspan.wire.Names;
import org.lanspan.wire.Rdata;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * Finds the registration domain and its registrar by DNS (RFC 9665 §3.1.1).
 *
 * @param searchDomains where to ask for the registration domain, unless the zone is given
 */
record RegistrarDiscovery(
    RequesterNetwork network,
    List<InetSocketAddress> resolvers,
    List<Name> searchDomains,
    Optional<Name> zone)
    implements SrpRequester.Locator {
  @Override
  public SrpRequester.Target locate() throws IOException, InterruptedException {
    Name domain = zone.isPresent() ? zone.get() : registrationDomain();
    Name apex = apexOf(domain);
    // A requester that can use TLS does not fall back to TCP (§7).
    List<Server> servers = servers("_dnssd-srp-tls._tcp", apex, true);
    if (servers.isEmpty()) {
      servers = servers("_dnssd-srp._tcp", apex, false);
    }
    if (servers.isEmpty()) {
      throw new IOException(Names.text(apex) + " names no SRP registrar; give --server");
    }
    return new SrpRequester.Target(domain, servers);
  }

  private Name registrationDomain() throws IOException, InterruptedException {
    for (Name domain : searchDomains) {
      for (String kind : List.of("dr._dns-sd._udp", "r._dns-sd._udp")) {
        List<PTRRecord> found = answers(below(kind, domain), Type.PTR, PTRRecord.class);
        if (!found.isEmpty()) {
          return found.get(0).getTarget();
        }
      }
    }
    throw new IOException(
        "the resolver lists no registration domain; give --zone, --resolver or --server");
  }

  /** RFC 8765 §6.1. */
  private Name apexOf(Name domain) throws IOException, InterruptedException {
    Message response = ask(domain, Type.SOA);
    return Stream.of(Section.ANSWER, Section.AUTHORITY)
        .flatMap(section -> response.getSection(section).stream())
        .filter(record -> record instanceof SOARecord && domain.subdomain(record.getName()))
        .map(Record::getName)
        .findFirst()
        .orElse(domain);
  }

  private List<Server> servers(String service, Name apex, boolean tls)
      throws IOException, InterruptedException {
    List<SRVRecord> srvs =
        new ArrayList<>(answers(below(service, apex), Type.SRV, SRVRecord.class));
    srvs.removeIf(srv -> srv.getTarget().equals(Name.root));
    srvs.sort(Comparator.comparingInt(SRVRecord::getPriority));
    List<Server> servers = new ArrayList<>();
    for (SRVRecord srv : srvs) {
      for (int type : List.of(Type.A, Type.AAAA)) {
        for (Record address : answers(srv.getTarget(), type, Record.class)) {
          InetAddress host = Addresses.of(Rdata.of(address));
          servers.add(new Server(new InetSocketAddress(host, srv.getPort()), tls));
        }
      }
    }
    return servers;
  }

  private <T extends Record> List<T> answers(Name name, int type, Class<T> kind)
      throws IOException, InterruptedException {
    return ask(name, type).getSection(Section.ANSWER).stream()
        .filter(record -> record.getType() == type && kind.isInstance(record))
        .map(kind::cast)
        .toList();
  }

  private Message ask(Name name, int type) throws IOException, InterruptedException {
    byte[] query = Message.newQuery(Record.newRecord(name, type, DClass.IN)).toWire();
    IOException failure = new IOException("no resolver is known; give --resolver or --server");
    for (InetSocketAddress resolver : resolvers) {
      try {
        return network.exchange(new Server(resolver, false), local -> query);
      } catch (IOException e) {
        failure = e;
      }
    }
    throw failure;
  }

  private static Name below(String labels, Name domain) throws IOException {
    return Names.move(Names.parse(labels), Name.root, domain)
        .orElseThrow(() -> new IOException(Names.text(domain) + " is too long"));
  }
}
