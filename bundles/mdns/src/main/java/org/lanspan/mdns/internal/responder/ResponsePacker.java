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
  private final List<AnswerSet> packed = new ArrayList<>();
  private final Set<Name> stamped = new HashSet<>();
  private final int maxBytes;
  private final long now;
  private final AnswerTable table;
  private PacketBuilder packet;
  private boolean holdsCopy;

  ResponsePacker(AnswerTable table, int maxBytes, long now) {
    this.table = table;
    this.maxBytes = maxBytes;
    this.now = now;
    this.packet = PacketBuilder.response(maxBytes);
  }

  /**
   * Adds an answer if it fits, and a copy only if its additionals will. The first is always taken.
   */
  boolean addAnswer(AnswerSet answer) {
    if ((answer.lent || holdsCopy) && !answer.leaving && !packed.isEmpty() && !fitsWhole(answer)) {
      return false;
    }
    if (!add(Section.ANSWER, answer, answer.records())) {
      if (!packed.isEmpty()) {
        return false;
      }
      answer.records().forEach(record -> addSingly(answer, record));
    }
    packed.add(answer);
    return true;
  }

  /** Fills the room that the answers have left. */
  void addAdditionals(Predicate<AnswerSet> allowed) {
    for (AnswerSet answer : table.additionals(packed)) {
      if (allowed.test(answer)) {
        if (!packet.isEmpty() && add(Section.ADDITIONAL, answer, answer.records())) {
          packed.add(answer);
        } else if (!answer.lent) {
          return;
        }
      }
    }
  }

  List<AnswerSet> packed() {
    return packed;
  }

  List<byte[]> messages() {
    endPacket();
    return burst;
  }

  /** All answers precede all additionals, so only a trial shows whether one more service fits. */
  private boolean fitsWhole(AnswerSet next) {
    List<AnswerSet> answers = new ArrayList<>(packed);
    answers.add(next);
    ResponsePacker trial = new ResponsePacker(table, maxBytes, now);
    return answers.stream().allMatch(it -> trial.add(Section.ANSWER, it, it.records()))
        && table.additionals(answers).stream()
            .allMatch(it -> trial.add(Section.ADDITIONAL, it, it.records()));
  }

  private void addSingly(AnswerSet answer, Record record) {
    if (!add(Section.ANSWER, answer, List.of(record))) {
      endPacket();
      if (!add(Section.ANSWER, answer, List.of(record))) {
        // A fragmented packet holds one record and nothing else, not even TSR (RFC 6762 §17).
        write(Section.ANSWER, answer, record);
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

  private boolean add(int section, AnswerSet answer, List<Record> records) {
    Origin origin = stamped.contains(answer.name()) ? null : answer.origin;
    int index = packet.recordCount();
    boolean fits =
        packet.allOrNothing(
            () ->
                records.stream().allMatch(record -> write(section, answer, record))
                    && (origin == null || TsrOptions.stamp(packet, index, origin, now))
                    && (!(answer.lent || holdsCopy)
                        || packet.room() >= GatewayMark.COPY_RECORD_BYTES));
    holdsCopy |= fits && answer.lent;
    if (fits && origin != null) {
      stamped.add(answer.name());
    }
    return fits;
  }

  private boolean write(int section, AnswerSet answer, Record record) {
    return answer.leaving
        ? packet.add(section, record, 0, false)
        : packet.add(section, record, answer.ttl(), answer.kind != AnswerSet.Kind.SHARED);
  }
}
