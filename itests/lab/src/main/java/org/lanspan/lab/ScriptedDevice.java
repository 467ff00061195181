package org.lanspan.lab;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.api.net.Family;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * A device that sends exactly the packets it is given, and answers for exactly the records it is
 * told to serve. It never probes, announces or sends NSEC by itself.
 */
public final class ScriptedDevice implements AutoCloseable {
  private record Responder(String source, List<Record> records) {}

  private final Host host;
  private final Link link;
  private final String group;
  private final UdpSocket socket;
  private final List<Responder> responders = new CopyOnWriteArrayList<>();
  private final Random random = new Random(6762);

  public ScriptedDevice(Host host, Link link, Family family) {
    this(host, link, family, 5353);
  }

  /** One that sends from another port. */
  public ScriptedDevice(Host host, Link link, Family family, int port) {
    this.host = host;
    this.link = link;
    group = family == Family.IPV4 ? "224.0.0.251" : "ff02::fb";
    socket = new UdpSocket(host, link, family, port, this::heard);
  }

  /** Multicasts the packet. Packets go out in the order given. */
  public void send(Response response) {
    send(response.toWire(), Duration.ZERO);
  }

  public void send(byte[] packet, Duration delay) {
    socket.send(UdpSocket.ANY, group, 5353, packet, delay);
  }

  /** Multicasts a question. */
  public void ask(String name, String type) {
    Message query = new Message(0);
    query.addRecord(RawClient.question(name, Type.value(type)), Section.QUESTION);
    send(query.toWire(), Duration.ZERO);
  }

  /** After the delay, probes three times for the service and announces it twice (RFC 6762 §8). */
  public void powerUp(Service service, Duration delay) {
    Message probe = new Message(0);
    for (String name : List.of(service.nameIn("local."), service.host() + ".local.")) {
      probe.addRecord(RawClient.question(name, Type.ANY), Section.QUESTION);
    }
    Stream.of(service.srv(), service.txt(), service.hostAddress())
        .forEach(line -> probe.addRecord(ZoneText.record(line), Section.AUTHORITY));
    IntStream.of(0, 250, 500).forEach(at -> send(probe.toWire(), delay.plusMillis(at)));
    byte[] announcement = service.announcement().toWire();
    IntStream.of(750, 1750).forEach(at -> send(announcement, delay.plusMillis(at)));
  }

  /** From now on, answers a question for any of these records with all of them. */
  public void serve(String... records) {
    serveFrom(UdpSocket.ANY, records);
  }

  /**
   * Serves one instance each from {@code count} responders with addresses of their own, from host
   * 100 of the link upwards. They are called {@code unit-1} and so on.
   */
  public List<Service> serveMany(int count, String type) {
    List<Service> services =
        IntStream.rangeClosed(1, count)
            .mapToObj(n -> new Service("unit-" + n, type, "unit-" + n, link.v4(99 + n)))
            .toList();
    host.ip(
        services.stream()
            .map(it -> "address replace %s/24 dev %s".formatted(it.address(), link.name()))
            .toArray(String[]::new));
    services.forEach(service -> serveFrom(service.address(), service.records()));
    return services;
  }

  /** Undoes a call of {@link #serve} with the same records. */
  public void stopServing(String... records) {
    responders.remove(
        new Responder(UdpSocket.ANY, Stream.of(records).map(ZoneText::record).toList()));
  }

  private void serveFrom(String source, String... records) {
    responders.add(new Responder(source, Stream.of(records).map(ZoneText::record).toList()));
  }

  private void heard(byte[] bytes) {
    // Another device's response may be malformed on purpose.
    if (responders.isEmpty() || (bytes[2] & 0x80) != 0) {
      return;
    }
    Message query = Io.get(() -> new Message(bytes));
    for (Responder responder : responders) {
      List<Record> asked = new ArrayList<>(responder.records());
      asked.removeIf(record -> !wanted(query, record));
      if (!asked.isEmpty()) {
        Response response = new Response();
        responder.records().forEach(record -> response.add(record, !isShared(record)));
        socket.send(responder.source(), group, 5353, response.toWire(), delay(query, asked));
      }
    }
  }

  /** RFC 6762 §6. */
  private Duration delay(Message query, List<Record> asked) {
    if (query.getHeader().getFlag(Flags.TC)) {
      return Duration.ofMillis(random.nextInt(400, 501));
    }
    boolean shared = asked.stream().anyMatch(ScriptedDevice::isShared);
    return Duration.ofMillis(shared ? random.nextInt(20, 121) : 0);
  }

  private static boolean wanted(Message query, Record record) {
    return query.getSection(Section.QUESTION).stream()
            .filter(question -> question.getName().equals(record.getName()))
            .anyMatch(it -> it.getType() == record.getType() || it.getType() == Type.ANY)
        && !query.getSection(Section.ANSWER).contains(record);
  }

  private static boolean isShared(Record record) {
    return record.getType() == Type.PTR && record.getName().getLabelString(0).startsWith("_");
  }

  @Override
  public void close() {
    socket.close();
  }
}
