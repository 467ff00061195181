package org.lanspan.dns.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.testkit.WireText.sized;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.Transport;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.api.zone.Zone;
import org.lanspan.api.zone.ZoneHost;
import org.lanspan.dns.internal.message.DnsRequest;
import org.lanspan.dns.internal.settings.DnsSettings;
import org.lanspan.dns.internal.transport.UdpEndpoint;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;
import org.lanspan.fuzz.SeedSamples;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.testkit.RecordingStream;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.Names;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/**
 * Two servers get the same requests, and one forgets its prepared responses. Both must give the
 * same bytes: at most one well-formed response, within the size that the client can take.
 */
public final class UnicastTarget implements FuzzTarget {
  private static final InetSocketAddress LOCAL = Addresses.parseEndpoint("192.168.7.1:53");
  private static final String STRANGER = "198.51.100.1:4000";
  private static final List<String> CLIENTS =
      List.of("192.168.7.50:4000", "127.0.0.1:4000", "[fd00:7::50]:4000", STRANGER);
  private static final List<Transport> TRANSPORTS =
      List.of(Transport.UDP, Transport.TCP, Transport.TLS, Transport.UDP);
  private static final List<Record> RECORDS =
      ZoneText.records(
          "a.iot.home.arpa. 10 A 192.168.2.20\n"
              + ("a.iot.home.arpa. 10 TXT" + (" " + "x".repeat(200)).repeat(4)));

  @Override
  public List<byte[]> seeds() {
    String address = "1234 0100 0001 0000 0000 0000 'a' 'iot' 'home' 'arpa' 00 0001 0001";
    String text =
        "1234 0000 0001 0000 0000 0001 'a' 'iot' 'home' 'arpa' 00 0010 0001 00 0029 04d0 00008000";
    String subnet = text + sized("0008" + sized("0001 20 00 c0a80732"));
    String other = text + sized("0008" + sized("0002 40 00 20010db800000000"));
    String padded = text + sized("000c 0002 0000 000a 0008 0102030405060708");
    String two =
        "0001 0000 0002 0000 0000 0000 'b' '_dns-sd' '_udp' 'home' 'arpa' 00 000c 0001 c01b 0006 0001";
    return List.of(
        InputMessage.script("00" + address, "00" + address, "03" + address, "04" + address),
        InputMessage.script("01" + subnet, "01" + subnet, "01" + other, "00" + subnet),
        InputMessage.script("08" + padded, "08" + padded, "00" + padded),
        InputMessage.script("00" + two, "00" + two),
        InputMessage.script(
            "00 0001 0000 0001 0000 0000 0000"
                + SeedSamples.LONG_LABELS
                + "'iot' 'home' 'arpa' 00 002f 0001"));
  }

  @Override
  public boolean run(byte[] input) {
    ServerWithZone fast = new ServerWithZone();
    ServerWithZone plain = new ServerWithZone();
    for (InputMessage step : InputMessage.in(input)) {
      Transport transport = TRANSPORTS.get(step.choice() >> 2);
      plain.server.dispatcher.forgetPrepared();
      List<byte[]> sent = fast.exchange(step, transport);
      assertArrayEquals(plain.exchange(step, transport).toArray(), sent.toArray());
      byte[] request = step.message();
      assertEquals(isAnswerable(request, transport) && !sent.isEmpty() ? 1 : 0, sent.size());
      assertTrue(
          !sent.isEmpty() || !isAnswerable(request, transport) || isStranger(step), "no response");
      sent.forEach(response -> check(step, transport, response));
    }
    boolean reused = fast.server.status().get(0).counters().get("prepared_hits") > 0;
    fast.close();
    return reused;
  }

  private static boolean isAnswerable(byte[] request, Transport transport) {
    return request.length >= DnsHeader.BYTES
        && !DnsHeader.isResponse(request)
        && (transport != Transport.UDP || request.length <= UdpEndpoint.MAX_REQUEST_BYTES);
  }

  private static boolean isStranger(InputMessage step) {
    return step.pick(CLIENTS).equals(STRANGER);
  }

  private static void check(InputMessage step, Transport transport, byte[] sent) {
    Message response = SharedInvariants.responseTo(step.message(), sent);
    DnsRequest request = DnsRequest.read(step.message());
    if (request != null
        && response.getRcode() == Rcode.NOERROR
        && !response.getHeader().getFlag(Flags.TC)) {
      assertEquals(
          request.questions.stream().map(DnsRequest.Question::name).toList(),
          response.getSection(Section.QUESTION).stream().map(Record::getName).toList());
    }
    if (transport == Transport.UDP) {
      assertTrue(
          sent.length <= (request == null ? DnsHeader.BYTES : request.udpLimit()), "too long");
    }
    if (isStranger(step)) {
      assertEquals(List.of(), response.getSection(Section.ANSWER));
      assertTrue(transport != Transport.UDP || sent.length <= step.message().length, "amplified");
    }
  }

  private static final class ServerWithZone implements Zone {
    private final VirtualClock clock = new VirtualClock();
    private final DnsServer server =
        new DnsServer(clock, clock::isMemoryShort, DnsSettings.of(Map.of()));

    ServerWithZone() {
      server.access.add(new VirtualLink("lan", clock));
      server.zones.add(this);
      server.listening(List.of(LOCAL), Transport.UDP, Transport.TCP, Transport.TLS);
    }

    List<byte[]> exchange(InputMessage step, Transport transport) {
      clock.advance(step.pauseMillis());
      RecordingStream client = new RecordingStream(step.pick(CLIENTS));
      byte[] request = step.message().clone();
      if (transport == Transport.UDP) {
        server
            .datagrams(
                LOCAL,
                (to, id, sent) ->
                    client.send(ByteBuffer.wrap(sent.clone()).putShort(0, (short) id).array()))
            .received(client.remote(), request, request.length);
      } else {
        Stream.Handler handler = server.connections.accept(client, transport);
        if (client.state() == RecordingStream.State.OPEN) {
          handler.received(request);
        }
        handler.closed("closed");
      }
      return client.take();
    }

    void close() {
      server.close();
      SharedInvariants.noTimersLeft(clock);
    }

    @Override
    public Cancellable attach(ZoneHost host) {
      return Cancellable.DONE;
    }

    @Override
    public List<Apex> apexes() {
      return List.of(new Apex(Names.parse("iot.home.arpa"), Apex.Role.SERVICES, List.of()));
    }

    @Override
    public Cancellable answer(Apex apex, Query query, Consumer<Answer> reply) {
      List<Record> found =
          RECORDS.stream()
              .filter(it -> it.getName().equals(query.name()) && it.getType() == query.type())
              .toList();
      reply.accept(
          found.isEmpty()
              ? new Answer.NoData("none", true)
              : new Answer.Found(found, List.of(), () -> true));
      return Cancellable.DONE;
    }

    @Override
    public Cancellable watch(Apex apex, Query query, Watcher watcher) {
      throw new AssertionError("a query does not watch");
    }
  }
}
