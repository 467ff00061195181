package org.lanspan.llq.internal;

import java.nio.ByteBuffer;
import java.util.List;
import org.lanspan.wire.RecordWriter;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** A response or event being filled. Room is kept for one LLQ option for each question. */
final class Packet {
  /** A record too large for one packet is sent alone, in fragments, up to this size. */
  static final int MAX_FRAGMENTED_BYTES = 9_216;

  private static final int HEADER_BYTES = 12;
  private static final int OPT_BYTES = 11;
  private static final int AUTHORITATIVE_RESPONSE = 0x8400;
  private static final int RECURSION_DESIRED = 0x0100;

  private final RecordWriter out = new RecordWriter(HEADER_BYTES, true);
  private final int maxBytes;
  private final int optionBytes;
  private int answers;
  private int additionals;

  Packet(int id, boolean recursionDesired, List<Record> questions, int maxBytes) {
    this.maxBytes = maxBytes;
    optionBytes = questions.size() * LlqOption.BYTES;
    out.setU16(0, id);
    out.setU16(2, AUTHORITATIVE_RESPONSE | (recursionDesired ? RECURSION_DESIRED : 0));
    out.setU16(4, questions.size());
    questions.forEach(q -> out.question(q.getName(), q.getType(), q.getDClass()));
  }

  static Packet answering(Request request) {
    return new Packet(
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
    int start = out.length();
    set.forEach(record -> out.record(record, record.getDClass(), record.getTTL()));
    additionals += keep(start, maxBytes) ? set.size() : 0;
  }

  byte[] finish(List<LlqOption> options) {
    ByteBuffer opt = ByteBuffer.allocate(OPT_BYTES + optionBytes);
    opt.put((byte) 0).putShort((short) Type.OPT).putShort((short) Request.PACKET_BYTES);
    opt.putInt(0).putShort((short) optionBytes);
    options.forEach(option -> option.writeTo(opt));
    out.append(opt.array());
    out.setU16(6, answers);
    out.setU16(10, additionals + 1);
    return out.toBytes();
  }

  private boolean answer(Record record, long ttl, int limit) {
    int start = out.length();
    out.record(record, record.getDClass(), ttl);
    boolean kept = keep(start, limit);
    answers += kept ? 1 : 0;
    return kept;
  }

  private boolean keep(int start, int limit) {
    boolean fits = out.length() + OPT_BYTES + optionBytes <= limit;
    if (!fits) {
      out.truncate(start);
    }
    return fits;
  }
}
