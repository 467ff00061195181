package org.lanspan.lab.scripted;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lanspan.api.net.Family;
import org.lanspan.lab.Host;
import org.lanspan.lab.Link;
import org.lanspan.lab.UdpSocket;
import org.lanspan.lab.Unchecked;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * A device that sends exactly the packets it is given, and answers for exactly the records it is
 * told to serve. It never probes, announces or sends NSEC by itself.
 */
public final class ScriptedDevice implements AutoCloseable {
  private final Host host;
  private final Link link;
  private final String group;
  private final UdpSocket socket;
  private final List<ScriptedResponder> responders = new CopyOnWriteArrayList<>();
  private final Random random = new Random(6762);

  public ScriptedDevice(Host host, Link link, Family family) {
    this(host, link, family, 5353);
  }

  /** One that sends from another port. */
  public ScriptedDevice(Host host, Link link, Family family, int port) {
    this.host = host;
    this.link = link;
    group = family == Family.IPV4 ? "224.0.0.251" : "ff02::fb";
    socket = new UdpSocket(this::heard, host, link, family, port);
  }

  public Host host() {
    return host;
  }

  /** Multicasts the packet. Packets go out in the order given. */
  public void send(MdnsResponseBuilder response) {
    send(response.toWire(), Duration.ZERO);
  }

  public void send(byte[] packet, Duration delay) {
    multicast(UdpSocket.ANY, packet, delay);
  }

  /** Multicasts a question. */
  public void ask(String name, String type) {
    Message query = new Message(0);
    query.addRecord(RawClient.question(name, Type.value(type)), Section.QUESTION);
    send(query.toWire(), Duration.ZERO);
  }

  /** After the delay, probes three times for the service and announces it twice (RFC 6762 §8). */
  public void powerUp(ServiceRecords service, Duration delay) {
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
    serveFrom(UdpSocket.ANY, AnswerStyle.ALL_RECORDS, records);
  }

  /** From now on, answers for these records from that address, which the host must have. */
  public ScriptedResponder serveFrom(String source, AnswerStyle style, String... records) {
    ScriptedResponder responder =
        new ScriptedResponder(this, source, style, parse(records), random);
    responders.add(responder);
    return responder;
  }

  /** Gives the host these IPv4 addresses too. */
  public void addAddresses(List<String> addresses) {
    host.ip(
        addresses.stream()
            .map(it -> "address replace %s/24 dev %s".formatted(it, link.name()))
            .toArray(String[]::new));
  }

  /**
   * Serves one instance each from {@code count} responders with addresses of their own, from host
   * 100 of the link upwards. They are called {@code unit-1} and so on.
   */
  public List<ServiceRecords> serveMany(int count, String type) {
    List<ServiceRecords> services =
        IntStream.rangeClosed(1, count)
            .mapToObj(n -> new ServiceRecords("unit-" + n, type, "unit-" + n, link.v4(99 + n)))
            .toList();
    addAddresses(services.stream().map(ServiceRecords::address).toList());
    services.forEach(it -> serveFrom(it.address(), AnswerStyle.ALL_RECORDS, it.records()));
    return services;
  }

  /** Undoes a call of {@link #serve} with the same records. */
  public void stopServing(String... records) {
    List<Record> served = parse(records);
    responders.removeIf(responder -> responder.records().equals(served));
  }

  void remove(ScriptedResponder responder) {
    responders.remove(responder);
  }

  void multicast(String source, byte[] packet, Duration delay) {
    socket.send(source, group, 5353, packet, delay);
  }

  void reply(String source, UdpSocket.Datagram query, byte[] packet, Duration delay) {
    socket.send(source, query.source(), query.port(), packet, delay);
  }

  private static List<Record> parse(String... records) {
    return Stream.of(records).map(ZoneText::record).toList();
  }

  private void heard(UdpSocket.Datagram datagram) {
    byte[] bytes = datagram.bytes();
    // Another device's response may be malformed on purpose.
    if (responders.isEmpty() || (bytes[2] & 0x80) != 0) {
      return;
    }
    Message query = Unchecked.get(() -> new Message(bytes));
    responders.forEach(responder -> responder.heard(query, datagram));
  }

  @Override
  public void close() {
    socket.close();
  }
}
