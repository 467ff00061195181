package org.lanspan.share.internal;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Family;
import org.lanspan.api.net.Prefix;
import org.lanspan.mdns.internal.MdnsEngine;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.VirtualLink;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;
import org.lanspan.wire.Names;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** An IPv4 link, 10.0.N.0/24, on which each host has an address and a packet takes 1 ms. */
final class Segment {
  /** A packet that was sent by the host of that number. */
  record Heard(long at, int host, MdnsPacket packet) {
    List<String> records() {
      return ZoneText.lines(
          Stream.concat(packet.answers().stream(), packet.additionals().stream())
              .map(MdnsPacket.Resource::record)
              .toList());
    }
  }

  final String name;
  final Prefix prefix;
  final List<Heard> log = new ArrayList<>();
  private final int number;
  private final VirtualClock clock;
  private final List<BiConsumer<Integer, byte[]>> taps = new ArrayList<>();

  Segment(String name, int number, VirtualClock clock) {
    this.name = name;
    this.number = number;
    this.clock = clock;
    this.prefix = Prefix.parse("10.0." + number + ".0/24");
  }

  /** One host's Multicast DNS. */
  final class Node implements RateLimiter {
    final VirtualLink link = new VirtualLink(name, clock);
    final MdnsEngine engine;
    boolean powered = true;
    long budgetWaitMillis;
    private final int host;

    Node(int host) {
      this.host = host;
      link.become(up(0));
      InetSocketAddress own = Addresses.parseEndpoint("192.168.7.1:5353");
      link.attach(
          new MulticastLink.Listener() {
            @Override
            public void stateChanged(LinkState state) {}

            @Override
            public void received(InetSocketAddress source, byte[] message) {
              if (source.equals(own) && powered) {
                send(host, message);
              }
            }
          });
      tap(
          (sender, message) -> {
            if (sender != host && link.state() instanceof LinkState.Up) {
              link.deliver(address(sender) + ":5353", message);
            }
          });
      engine = new MdnsEngine(name, clock, new SplittableRandom(host));
      engine.setLink(link);
      engine.setLimiter(this);
    }

    LinkState up(long epoch) {
      return new LinkState.Up(
          Set.of(Family.IPV4),
          List.of(prefix),
          List.of(Addresses.parse(address(host))),
          1500,
          epoch);
    }

    @Override
    public String linkName() {
      return name;
    }

    @Override
    public Cancellable request(Runnable send) {
      return clock.after(budgetWaitMillis, send);
    }
  }

  Node node(int host) {
    return new Node(host);
  }

  String address(int host) {
    return "10.0." + number + "." + host;
  }

  void tap(BiConsumer<Integer, byte[]> listener) {
    taps.add(listener);
  }

  void send(int host, byte[] message) {
    log.add(new Heard(clock.now(), host, MdnsReader.read(message)));
    clock.after(1, () -> taps.forEach(tap -> tap.accept(host, message)));
  }

  /** A question such as {@code _ipp._tcp.local PTR}. */
  static PacketBuilder query(String question) {
    String[] words = question.split(" ", -1);
    PacketBuilder packet = PacketBuilder.query(1452);
    packet.question(Names.parse(words[0]), Type.value(words[1]));
    return packet;
  }

  void ask(int host, String question, String... known) {
    PacketBuilder packet = query(question);
    Stream.of(known)
        .map(ZoneText::record)
        .forEach(record -> packet.add(Section.ANSWER, record, record.getTTL(), false));
    send(host, packet.toBytes());
  }

  void say(int host, String... lines) {
    PacketBuilder packet = PacketBuilder.response(9000);
    Stream.of(lines)
        .map(ZoneText::record)
        .forEach(
            record ->
                packet.add(Section.ANSWER, record, record.getTTL(), record.getType() != Type.PTR));
    send(host, packet.toBytes());
  }

  List<Heard> from(int host) {
    return log.stream().filter(heard -> heard.host() == host).toList();
  }

  /** The distinct records of the host's responses, sorted. */
  List<String> said(int host) {
    return from(host).stream()
        .filter(heard -> heard.packet().isResponse())
        .flatMap(heard -> heard.records().stream())
        .distinct()
        .sorted()
        .toList();
  }

  List<String> asked(int host) {
    return from(host).stream()
        .flatMap(heard -> heard.packet().questions().stream())
        .map(asked -> Names.text(asked.name()) + " " + Type.string(asked.type()))
        .toList();
  }
}
