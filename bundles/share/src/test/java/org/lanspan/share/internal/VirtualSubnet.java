package org.lanspan.share.internal;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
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
import org.xbill.DNS.Name;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** An IPv4 link, 10.0.N.0/24, on which each host has an address and a packet takes 1 ms. */
final class VirtualSubnet {
  /** A packet that was sent by the host of that number. */
  record Heard(long at, int host, int port, MdnsPacket packet) {
    List<MdnsPacket.Resource> resources() {
      return Stream.concat(packet.answers().stream(), packet.additionals().stream()).toList();
    }

    /** Without the mark of a copy. */
    List<String> records() {
      return ZoneText.lines(
          resources().stream()
              .map(MdnsPacket.Resource::record)
              .filter(record -> !record.getName().equals(COPY_MARK))
              .toList());
    }
  }

  static final Name COPY_MARK = Names.parse("lanspan-copy.local");

  final String name;
  final Prefix prefix;
  final List<Heard> log = new ArrayList<>();
  private final int number;
  private final VirtualClock clock;
  private final List<BiConsumer<Heard, byte[]>> hosts = new ArrayList<>();
  private final Map<Integer, Consumer<Heard>> plainResolvers = new HashMap<>();
  private BooleanSupplier lost = () -> false;

  VirtualSubnet(String name, int number, VirtualClock clock) {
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

    /** Whether its switch port passes packets. */
    boolean forwarding = true;

    long budgetWaitMillis;
    private final int host;

    Node(int host) {
      this.host = host;
      link.become(up(0));
      link.sendTo(this::put);
      hosts.add(
          (heard, message) -> {
            if (heard.host() != host && forwarding && link.state() instanceof LinkState.Up) {
              link.deliver(address(heard.host()) + ":" + heard.port(), message);
            }
          });
      engine = new MdnsEngine(name, clock, clock::isMemoryShort, new SplittableRandom(host));
      engine.setLink(link);
      engine.setLimiter(this);
    }

    private void put(VirtualLink.Sent sent) {
      InetSocketAddress to = sent.destination();
      if (powered && forwarding && to == null) {
        send(host, sent.message());
      } else if (powered && forwarding) {
        reply(host, to.getAddress().getAddress()[3] & 0xFF, sent.message());
      }
    }

    /** Loses the carrier now. The switch forwards again some time after it is back. */
    void loseCarrier(long noticedAfter, long backAfter, long forwardsAfter) {
      forwarding = false;
      clock.after(noticedAfter, () -> link.become(new LinkState.Down("no carrier")));
      clock.after(backAfter, () -> link.become(up(clock.now())));
      clock.after(forwardsAfter, () -> forwarding = true);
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
    hosts.add((heard, message) -> listener.accept(heard.host(), message));
  }

  void listen(Consumer<Heard> listener) {
    hosts.add((heard, message) -> listener.accept(heard));
  }

  /** From now on each host misses this share of the packets. */
  void lose(double share, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    lost = () -> random.nextDouble() < share;
  }

  void send(int host, byte[] message) {
    multicast(host, MulticastLink.PORT, message);
  }

  /** Asks from another port than 5353, and so is answered by unicast (RFC 6762 §6.7). */
  void askAsPlainResolver(int host, String question, Consumer<Heard> replies) {
    plainResolvers.put(host, replies);
    multicast(host, 40_000, query(question).toBytes());
  }

  void reply(int host, int resolver, byte[] message) {
    Heard heard = new Heard(clock.now(), host, MulticastLink.PORT, MdnsReader.read(message));
    log.add(heard);
    if (!lost.getAsBoolean()) {
      clock.after(1, () -> plainResolvers.get(resolver).accept(heard));
    }
  }

  private void multicast(int host, int port, byte[] message) {
    Heard heard = new Heard(clock.now(), host, port, MdnsReader.read(message));
    log.add(heard);
    clock.after(
        1,
        () -> {
          for (BiConsumer<Heard, byte[]> each : List.copyOf(hosts)) {
            if (!lost.getAsBoolean()) {
              each.accept(heard, message);
            }
          }
        });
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
