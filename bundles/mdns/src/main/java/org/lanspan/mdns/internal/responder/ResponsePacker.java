package org.lanspan.mdns.internal.responder;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.lanspan.api.mdns.Origin;
import org.lanspan.mdns.internal.link.GatewayMark;
import org.lanspan.wire.PacketBuilder;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/**
 * Packs answers and their additionals into one mDNS response. A set that no packet can hold makes a
 * burst of several.
 */
final class ResponsePacker {
  private final List<byte[]> burst = new ArrayList<>(1);
  private final List<AnswerSet> offers = new ArrayList<>();
  private final Set<Name> stamped = new HashSet<>();
  private final int maxBytes;
  private final long now;
  private final AnswerTable catalog;
  private PacketBuilder packet;
  private boolean holdsCopy;

  ResponsePacker(AnswerTable catalog, int maxBytes, long now) {
    this.catalog = catalog;
    this.maxBytes = maxBytes;
    this.now = now;
    this.packet = PacketBuilder.response(maxBytes);
  }

  /**
   * Adds an answer if it fits, and a copy only if its additionals will. The first is always taken.
   */
  boolean answer(AnswerSet offer) {
    if ((offer.lent || holdsCopy) && !offer.leaving && !offers.isEmpty() && !fitsWhole(offer)) {
      return false;
    }
    if (!add(Section.ANSWER, offer, offer.records())) {
      if (!offers.isEmpty()) {
        return false;
      }
      offer.records().forEach(record -> addSingly(offer, record));
    }
    offers.add(offer);
    return true;
  }

  /** Fills the room that the answers have left. */
  void addAdditionals(Predicate<AnswerSet> allowed) {
    for (AnswerSet offer : catalog.additionals(offers)) {
      if (allowed.test(offer)) {
        if (!packet.isEmpty() && add(Section.ADDITIONAL, offer, offer.records())) {
          offers.add(offer);
        } else if (!offer.lent) {
          return;
        }
      }
    }
  }

  List<AnswerSet> offers() {
    return offers;
  }

  List<byte[]> messages() {
    endPacket();
    return burst;
  }

  /** All answers precede all additionals, so only a trial shows whether one more service fits. */
  private boolean fitsWhole(AnswerSet next) {
    List<AnswerSet> answers = new ArrayList<>(offers);
    answers.add(next);
    ResponsePacker trial = new ResponsePacker(catalog, maxBytes, now);
    return answers.stream().allMatch(it -> trial.add(Section.ANSWER, it, it.records()))
        && catalog.additionals(answers).stream()
            .allMatch(it -> trial.add(Section.ADDITIONAL, it, it.records()));
  }

  private void addSingly(AnswerSet offer, Record record) {
    if (!add(Section.ANSWER, offer, List.of(record))) {
      endPacket();
      if (!add(Section.ANSWER, offer, List.of(record))) {
        // A fragmented packet holds one record and nothing else, not even TSR (RFC 6762 §17).
        write(Section.ANSWER, offer, record);
      }
    }
  }

  private void endPacket() {
    if (!packet.isEmpty()) {
      if (holdsCopy) {
        Record mark = GatewayMark.COPY_RECORD;
        packet.add(Section.ADDITIONAL, mark, mark.getTTL(), false);
      }
      holdsCopy = false;
      burst.add(packet.toBytes());
      packet = PacketBuilder.response(maxBytes);
      stamped.clear();
    }
  }

  private boolean add(int section, AnswerSet offer, List<Record> records) {
    Origin origin = stamped.contains(offer.name()) ? null : offer.origin;
    int index = packet.recordCount();
    boolean fits =
        packet.allOrNothing(
            () ->
                records.stream().allMatch(record -> write(section, offer, record))
                    && (origin == null || TsrOptions.stamp(packet, index, origin, now))
                    && (!(offer.lent || holdsCopy)
                        || packet.room() >= GatewayMark.COPY_RECORD_BYTES));
    holdsCopy |= fits && offer.lent;
    if (fits && origin != null) {
      stamped.add(offer.name());
    }
    return fits;
  }

  private boolean write(int section, AnswerSet offer, Record record) {
    return offer.leaving
        ? packet.add(section, record, 0, false)
        : packet.add(section, record, offer.ttl(), offer.kind != AnswerSet.Kind.SHARED);
  }
}
