package org.lanspan.lab.scripted;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Host;
import org.lanspan.lab.Link;
import org.lanspan.lab.UdpSocket;
import org.lanspan.lab.Unchecked;
import org.lanspan.lab.Wait;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** A Multicast DNS client over IPv4 that lists no known answers, and starts each lookup afresh. */
public final class ScriptedClient {
  /** As long as nss-mdns and avahi's resolvers wait. */
  private static final Duration LOOKUP = Duration.ofSeconds(5);

  private final List<byte[]> responses = new CopyOnWriteArrayList<>();
  private final UdpSocket socket;
  private String source = UdpSocket.ANY;

  /** From any port but 5353 it is a legacy resolver (RFC 6762 §5.1); 0 picks one. */
  public ScriptedClient(Host host, Link link, int port) {
    socket =
        new UdpSocket(
            host,
            link,
            Family.IPV4,
            port,
            packet -> {
              if ((packet[2] & 0x80) != 0) {
                responses.add(packet);
              }
            });
  }

  /** From now on, asks from that one of the host's addresses. */
  public ScriptedClient from(String address) {
    source = address;
    return this;
  }

  public void ask(String name, int type) {
    Message query = new Message(0);
    query.addRecord(RawClient.question(name, type), Section.QUESTION);
    socket.send(source, "224.0.0.251", 5353, query.toWire(), Duration.ZERO);
  }

  public void forget() {
    responses.clear();
  }

  /** The data of each such record heard since {@link #forget}, with repeats but no goodbyes. */
  public List<String> heard(String name, int type) {
    return records(name, type).filter(it -> it.getTTL() > 0).map(Record::rdataToString).toList();
  }

  /** Whether it has heard an instance of that type withdrawn. */
  public boolean heardGoodbye(String type) {
    return records(type + ".local.", Type.PTR).anyMatch(it -> it.getTTL() == 0);
  }

  private Stream<Record> records(String name, int type) {
    Name owner = Name.fromConstantString(name);
    return responses.stream()
        .map(packet -> Unchecked.get(() -> new Message(packet)))
        .flatMap(it -> Stream.of(Section.ANSWER, Section.ADDITIONAL).map(it::getSection))
        .flatMap(List::stream)
        .filter(it -> it.getName().equals(owner) && it.getType() == type);
  }

  /** The first labels of the instances of that type or subtype that it has heard. */
  public Set<String> heardInstances(String type) {
    return heard(type + ".local.", Type.PTR).stream()
        .map(name -> name.substring(0, name.indexOf('.')))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Whether it has heard the service's PTR, SRV, TXT and address. */
  public boolean heardWhole(ServiceRecords service) {
    return heardInstances(service.type()).contains(service.instance())
        && !heard(service.nameIn("local."), Type.SRV).isEmpty()
        && !heard(service.nameIn("local."), Type.TXT).isEmpty()
        && heard(service.host() + ".local.", Type.A).contains(service.address());
  }

  /** The first answer's data; none if five seconds bring no answer. */
  public List<String> lookUp(String name, int type) {
    forget();
    askUntil(name, type, end(LOOKUP), () -> !heard(name, type).isEmpty());
    return heard(name, type);
  }

  /** What a new browser is offered in five seconds. */
  public Set<String> browse(String type) {
    forget();
    askUntil(type + ".local.", Type.PTR, end(LOOKUP), () -> false);
    return heardInstances(type);
  }

  /** Whether a new browser lists and resolves all these services of one type in five seconds. */
  public boolean finds(List<ServiceRecords> services) {
    forget();
    long end = end(LOOKUP);
    String type = services.get(0).type();
    List<String> instances = services.stream().map(ServiceRecords::instance).toList();
    askUntil(type + ".local.", Type.PTR, end, () -> heardInstances(type).containsAll(instances));
    services.forEach(service -> resolve(service, end));
    return services.stream().allMatch(this::heardWhole);
  }

  /** Whether a client that knows the instance's name learns its address in that time. */
  public boolean resolves(ServiceRecords service, Duration time) {
    forget();
    return resolve(service, end(time));
  }

  private boolean resolve(ServiceRecords service, long end) {
    String instance = service.nameIn("local.");
    String host = service.host() + ".local.";
    return askUntil(instance, Type.SRV, end, () -> !heard(instance, Type.SRV).isEmpty())
        && askUntil(instance, Type.TXT, end, () -> !heard(instance, Type.TXT).isEmpty())
        && askUntil(host, Type.A, end, () -> heard(host, Type.A).contains(service.address()));
  }

  /** Asks at 0, 1, 3, 7 s and so on (RFC 6762 §5.2). */
  private boolean askUntil(String name, int type, long end, BooleanSupplier answered) {
    for (int seconds = 1; !answered.getAsBoolean() && end - System.nanoTime() > 0; seconds *= 2) {
      ask(name, type);
      long wait = Math.min(Duration.ofSeconds(seconds).toNanos(), end - System.nanoTime());
      Wait.holdsWithin(Duration.ofNanos(wait), answered);
    }
    return answered.getAsBoolean();
  }

  private static long end(Duration time) {
    return System.nanoTime() + time.toNanos();
  }
}
