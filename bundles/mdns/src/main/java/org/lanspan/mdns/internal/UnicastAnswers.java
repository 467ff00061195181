package org.lanspan.mdns.internal;

import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.List;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Asked;
import org.lanspan.wire.Pace;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Section;

/** Answers one host (RFC 6762 §5.4, §6.7), without becoming an amplifier. */
final class UnicastAnswers {
  static final int PER_SECOND = 50;

  private static final int LEGACY_BYTES = 512;
  private static final long LEGACY_TTL = 10;

  private final Pace pace = new Pace(PER_SECOND, PER_SECOND);
  private final Scheduler clock;
  private final LinkPort port;
  private final Catalog catalog;
  private long refused;

  UnicastAnswers(Scheduler clock, LinkPort port, Catalog catalog) {
    this.clock = clock;
    this.port = port;
    this.catalog = catalog;
  }

  /** Answers a QU question, and returns what has to be multicast instead. */
  List<Offer> send(InetSocketAddress asker, Collection<Offer> answers) {
    List<Offer> live = answers.stream().filter(Offer::isLive).toList();
    int next = 0;
    while (next < live.size() && port.reachesByUnicast(asker.getAddress()) && takeTurn()) {
      Response response = new Response(port.maxMessageBytes(), clock.now());
      while (next < live.size() && response.answer(live.get(next))) {
        next++;
      }
      response.addAdditionals(catalog, offer -> true);
      response.messages().forEach(message -> port.sendResponse(asker, message));
    }
    return live.subList(next, live.size());
  }

  /** Answers a plain resolver as a DNS server would. */
  void sendLegacy(InetSocketAddress asker, MdnsPacket query, Collection<Offer> answers) {
    if (asker.getPort() == 0 || !port.isOnLink(asker.getAddress()) || !takeTurn()) {
      return;
    }
    PacketBuilder packet = PacketBuilder.legacyResponse(query.id(), LEGACY_BYTES);
    boolean whole = true;
    for (Asked asked : query.questions()) {
      whole = whole && packet.question(asked.name(), asked.type());
    }
    for (Offer answer : answers) {
      whole = whole && addLegacy(packet, Section.ANSWER, answer);
    }
    if (whole) {
      catalog.additionals(answers).forEach(offer -> addLegacy(packet, Section.ADDITIONAL, offer));
    } else {
      packet.markTruncated();
    }
    port.sendResponse(asker, packet.toBytes());
  }

  void describe(StatusItem.Builder item) {
    item.counter("refused_unicast_answers", refused);
  }

  /** A plain resolver reads a denial from an empty answer section. */
  private static boolean addLegacy(PacketBuilder packet, int section, Offer offer) {
    long ttl = Math.min(offer.ttl(), LEGACY_TTL);
    return offer.kind == Offer.Kind.DENIAL
        || packet.allOrNothing(
            () -> offer.records().stream().allMatch(each -> packet.add(section, each, ttl, false)));
  }

  private boolean takeTurn() {
    if (pace.nextAt() > clock.now()) {
      refused++;
      return false;
    }
    pace.spend(clock.now());
    return true;
  }
}
