package org.lanspan.share.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsReader;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** Repeats every packet, and like avahi answers from its cache with the TTL that it heard. */
final class Reflector {
  static final int HOST = 3;

  boolean running = true;
  private final VirtualClock clock;

  Reflector(VirtualClock clock) {
    this.clock = clock;
  }

  /** Carries packets one way. */
  void reflect(VirtualSubnet from, VirtualSubnet to) {
    record Cached(Record record, long until) {}
    Map<Record, Cached> cache = new HashMap<>();
    from.tap(
        (sender, message) -> {
          MdnsPacket packet = MdnsReader.read(message);
          if (sender != HOST && running) {
            to.send(HOST, message);
            Stream.concat(packet.answers().stream(), packet.additionals().stream())
                .filter(it -> packet.isResponse())
                .map(MdnsPacket.Resource::record)
                .forEach(it -> cache.put(it, new Cached(it, clock.now() + it.getTTL() * 1000)));
          }
        });
    to.tap(
        (sender, message) -> {
          PacketBuilder reply = PacketBuilder.response(9000);
          for (MdnsPacket.Asked asked : MdnsReader.read(message).questions()) {
            cache.values().stream()
                .filter(it -> running && sender != HOST && it.until() > clock.now())
                .map(Cached::record)
                .filter(it -> it.getName().equals(asked.name()) && it.getType() == asked.type())
                .forEach(it -> reply.add(Section.ANSWER, it, it.getTTL(), false));
          }
          if (!reply.isEmpty()) {
            to.send(HOST, reply.toBytes());
          }
        });
  }
}
