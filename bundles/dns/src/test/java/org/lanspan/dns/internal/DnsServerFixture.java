package org.lanspan.dns.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Apex;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.dns.internal.transport.UdpEndpoint;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** A server on the virtual clock, with one link and one zone. dnsjava plays the client. */
public final class DnsServerFixture {
  static final InetSocketAddress LOCAL = Addresses.parseEndpoint("192.168.1.1:5300");
  public static final String CLIENT = "192.168.1.50";
  public static final String LASER = "laser.iot.home.arpa";
  public static final String LASER_A = "laser.iot.home.arpa. 10 A 192.168.2.20";
  public static final String PRINTERS = "_ipp._tcp.iot.home.arpa";

  public final VirtualClock clock = new VirtualClock();
  public final DnsServer server =
      new DnsServer(clock, clock::isMemoryShort, DnsSettings.of(Map.of()));
  public final VirtualLink lan = new VirtualLink("lan", clock);
  public final FakeZone iot = new FakeZone("iot.home.arpa", Apex.Role.SERVICES).serve(LASER_A);
  public final List<byte[]> sent = new ArrayList<>();
  final UdpEndpoint socket =
      server.datagrams(
          LOCAL,
          (to, id, bytes) ->
              sent.add(ByteBuffer.wrap(bytes.clone()).putShort(0, (short) id).array()));

  public DnsServerFixture() {
    lan.become(up("192.168.1.0/24", "192.168.1.1"));
    server.access.add(lan);
    server.zones.add(iot);
    server.listening(List.of(LOCAL), Transport.UDP, Transport.TCP);
  }

  public static LinkState.Up up(String prefix, String address) {
    return new LinkState.Up(
        Set.of(Family.IPV4),
        List.of(Prefix.parse(prefix)),
        List.of(Addresses.parse(address)),
        1500,
        0);
  }

  public static String printers(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> PRINTERS + ". 10 PTR Printer" + i + "." + PRINTERS + ".\n")
        .collect(Collectors.joining());
  }

  public static Message query(String name, int type) {
    return Message.newQuery(Record.newRecord(Names.parse(name), type, DClass.IN));
  }

  public static Message edns(Message query, int udpBytes, int flags, EDNSOption... options) {
    query.addRecord(new OPTRecord(udpBytes, 0, 0, flags, options), Section.ADDITIONAL);
    return query;
  }

  public static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  public static Message parse(byte[] wire) {
    try {
      return new Message(wire);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<String> lines(Message response, int section) {
    return ZoneText.lines(response.getSection(section));
  }

  public void configure(Map<String, ?> properties) {
    server.configure(DnsSettings.of(properties));
  }

  public void send(String from, byte[] message) {
    socket.received(new InetSocketAddress(Addresses.parse(from), 40000), message, message.length);
  }

  public void send(String name, int type) {
    send(CLIENT, query(name, type).toWire());
  }

  /** The one response sent since the last was taken. */
  public byte[] take() {
    assertThat(sent).hasSize(1);
    return sent.remove(0);
  }

  public Message ask(String from, Message query) {
    send(from, query.toWire());
    return parse(take());
  }

  public Message ask(Message query) {
    return ask(CLIENT, query);
  }

  public Message ask(String name, int type) {
    return ask(query(name, type));
  }

  public List<String> answers(String name, int type) {
    return lines(ask(name, type), Section.ANSWER);
  }

  public FakeStream connect(String from, Transport transport) {
    FakeStream stream = new FakeStream(new InetSocketAddress(Addresses.parse(from), 40000));
    stream.handler = server.connections.accept(stream, transport);
    return stream;
  }

  public FakeStream connect(String from) {
    return connect(from, Transport.TCP);
  }

  /** The responses to one query, on a connection of its own if it needs one. */
  public List<byte[]> exchange(String from, Transport transport, byte[] query) {
    if (transport == Transport.UDP) {
      sent.clear();
      send(from, query);
      return sent;
    }
    FakeStream stream = connect(from, transport);
    stream.handler.received(query);
    stream.handler.closed("closed");
    return stream.sent;
  }

  public long counter(String name) {
    return server.status().get(0).counters().get(name);
  }
}
