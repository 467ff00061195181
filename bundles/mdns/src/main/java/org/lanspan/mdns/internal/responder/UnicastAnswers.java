package org.lanspan.mdns.internal.responder;

import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.List;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.Pace;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Section;

/**
 * Sends unicast mDNS responses to one asker (RFC 6762 §5.4, §6.7), without becoming an amplifier.
 */
public final class UnicastAnswers {
  public static final int PER_SECOND = 50;

  private static final int LEGACY_BYTES = 512;
  private static final long LEGACY_TTL = 10;

  private final Pace pace = new Pace(PER_SECOND, PER_SECOND);
  private final Scheduler clock;
  private final LinkAttachment link;
  private final AnswerTable table;
  private long refused;

  public UnicastAnswers(Scheduler clock, LinkAttachment link, AnswerTable table) {
    this.clock = clock;
    this.link = link;
    this.table = table;
  }

  /** Answers a QU question, and returns what has to be multicast instead. */
  List<AnswerSet> send(InetSocketAddress asker, Collection<AnswerSet> answers) {
    List<AnswerSet> live = answers.stream().filter(AnswerSet::isLive).toList();
    int next = 0;
    while (next < live.size() && link.reachesByUnicast(asker.getAddress()) && takeTurn()) {
      ResponsePacker response = new ResponsePacker(table, link.maxMessageBytes(), clock.now());
      while (next < live.size() && response.addAnswer(live.get(next))) {
        next++;
      }
      response.addAdditionals(answer -> true);
      response.messages().forEach(message -> link.sendResponse(asker, message));
    }
    return live.subList(next, live.size());
  }

  /**
   * Answers a plain resolver as a DNS server would. Copies stand for many devices, each of which
   * would send a reply of its own, so they take as many replies as keep each service whole.
   */
  public void sendLegacy(InetSocketAddress asker, MdnsPacket query, Collection<AnswerSet> answers) {
    if (asker.getPort() == 0 || !link.isOnLink(asker.getAddress())) {
      return;
    }
    boolean copies = answers.stream().anyMatch(answer -> answer.lent);
    List<AnswerSet> all = List.copyOf(answers);
    for (int from = 0; from < all.size() && takeTurn(); ) {
      int to = copies ? from + 1 : all.size();
      while (to < all.size()
          && fill(legacy(query, LEGACY_BYTES), query, all.subList(from, to + 1))) {
        to++;
      }
      PacketBuilder packet = legacy(query, copies ? link.maxMessageBytes() : LEGACY_BYTES);
      fill(packet, query, all.subList(from, to));
      link.sendResponse(asker, packet.toBytes());
      from = to;
    }
  }

  public void describe(StatusItem.Builder item) {
    item.counter("refused_unicast_answers", refused);
  }

  private static PacketBuilder legacy(MdnsPacket query, int maxBytes) {
    return PacketBuilder.legacyResponse(query.id(), maxBytes);
  }

  /** Says whether everything fitted, the additionals too. */
  private boolean fill(PacketBuilder packet, MdnsPacket query, List<AnswerSet> answers) {
    if (!query.questions().stream().allMatch(it -> packet.question(it.name(), it.type()))
        || !answers.stream().allMatch(it -> addLegacy(packet, Section.ANSWER, it))) {
      packet.markTruncated();
      return false;
    }
    boolean whole = true;
    for (AnswerSet additional : table.additionals(answers)) {
      whole &= addLegacy(packet, Section.ADDITIONAL, additional);
    }
    return whole;
  }

  /** A plain resolver reads a denial from an empty answer section. */
  private static boolean addLegacy(PacketBuilder packet, int section, AnswerSet answer) {
    long ttl = Math.min(answer.ttl(), LEGACY_TTL);
    return answer.kind == AnswerSet.Kind.DENIAL
        || packet.allOrNothing(
            () ->
                answer.records().stream().allMatch(each -> packet.add(section, each, ttl, false)));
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
