package org.lanspan.llq.internal;

import java.util.List;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.Edns;
import org.lanspan.wire.MessageWriter;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/**
 * Fills an LLQ response or event with records, up to a size. Room is kept for one LLQ option for
 * each question.
 */
final class LlqResponseWriter {
  /** A record too large for one packet is sent alone, in fragments, up to this size. */
  static final int MAX_FRAGMENTED_BYTES = 9_216;

  private final MessageWriter out;
  private final int maxBytes;
  private final int optionBytes;

  LlqResponseWriter(int id, boolean recursionDesired, List<Record> questions, int maxBytes) {
    this.maxBytes = maxBytes;
    optionBytes = questions.size() * LlqOption.BYTES;
    out =
        new MessageWriter(
            id, DnsHeader.QR | DnsHeader.AA | (recursionDesired ? DnsHeader.RD : 0), true);
    out.edns(Edns.UDP_BYTES, 0);
    questions.forEach(q -> out.question(q.getName(), q.getType(), q.getDClass()));
  }

  static LlqResponseWriter answering(LlqRequest request) {
    return new LlqResponseWriter(
        request.id(), request.recursionDesired(), request.questions(), request.packetBytes());
  }

  /** Adds an answer if it fits. */
  boolean answer(Record record, long ttl) {
    return answer(record, ttl, maxBytes);
  }

  /** Adds a first answer even if the packet must then be fragmented. */
  boolean answerAlone(Record record, long ttl) {
    return answer(record, ttl, MAX_FRAGMENTED_BYTES);
  }

  /** Adds a whole record set to the additional section if it fits. */
  void additional(List<Record> set) {
    out.records(Section.ADDITIONAL, set, maxBytes - optionBytes);
  }

  byte[] finish(List<LlqOption> options) {
    options.forEach(option -> out.option(LlqOption.CODE, option.data()));
    return out.toBytes();
  }

  private boolean answer(Record record, long ttl, int limit) {
    return out.within(
        limit - optionBytes, () -> out.record(Section.ANSWER, record, record.getDClass(), ttl));
  }
}
