package org.lanspan.mdns.internal;

import java.net.InetSocketAddress;
import java.util.List;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/** Answers plain resolvers by unicast (RFC 6762 §6.7), without becoming an amplifier. */
final class LegacyAnswers {
  static final int PER_SECOND = 50;

  private static final int MAX_BYTES = 512;
  private static final long MAX_TTL = 10;

  private final Scheduler clock;
  private final LinkPort port;
  private long secondStart = Scheduler.NEVER;
  private int sentThisSecond;
  private long refused;

  LegacyAnswers(Scheduler clock, LinkPort port) {
    this.clock = clock;
    this.port = port;
  }

  void send(InetSocketAddress asker, MdnsPacket query, List<Record> answers) {
    if (clock.now() - secondStart >= 1000) {
      secondStart = clock.now();
      sentThisSecond = 0;
    }
    if (sentThisSecond >= PER_SECOND
        || asker.getPort() == 0
        || !port.isOnLink(asker.getAddress())) {
      refused++;
      return;
    }
    sentThisSecond++;
    PacketBuilder packet = PacketBuilder.legacyResponse(query.id(), MAX_BYTES);
    boolean whole = true;
    for (MdnsPacket.Asked asked : query.questions()) {
      whole = whole && packet.question(asked.name(), asked.type());
    }
    for (Record answer : answers) {
      whole =
          whole && packet.add(Section.ANSWER, answer, Math.min(answer.getTTL(), MAX_TTL), false);
    }
    if (!whole) {
      packet.markTruncated();
    }
    port.sendResponse(asker, packet.toBytes());
  }

  void describe(StatusItem.Builder item) {
    item.counter("refused_legacy_queries", refused);
  }
}
