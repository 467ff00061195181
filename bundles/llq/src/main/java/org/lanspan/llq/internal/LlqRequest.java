package org.lanspan.llq.internal;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.lanspan.wire.Edns;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;

/**
 * Parses and holds a message from an LLQ client: a set-up, a refresh or an event's acknowledgement.
 *
 * @param packetBytes the most that a message to this client may have
 */
record LlqRequest(
    int id,
    boolean response,
    boolean recursionDesired,
    List<Record> questions,
    List<LlqOption> options,
    int packetBytes,
    int length) {
  static Optional<LlqRequest> read(byte[] bytes) {
    try {
      Message message = new Message(bytes);
      return Optional.ofNullable(message.getOPT()).map(opt -> of(message, opt, bytes.length));
    } catch (IOException | RuntimeException e) {
      // dnsjava's many record parsers refuse bad data with unchecked exceptions too.
      return Optional.empty();
    }
  }

  private static LlqRequest of(Message message, OPTRecord opt, int length) {
    int advertised = opt.getPayloadSize() == 0 ? Edns.UDP_BYTES : opt.getPayloadSize(); // §3.2
    return new LlqRequest(
        message.getHeader().getID(),
        message.getHeader().getFlag(Flags.QR),
        message.getHeader().getFlag(Flags.RD),
        message.getSection(Section.QUESTION),
        opt.getOptions(LlqOption.CODE).stream().map(o -> LlqOption.read(o.toWire())).toList(),
        Edns.udpLimit(advertised),
        length);
  }

  /** The option that belongs to a question (§5.2.1). */
  LlqOption option(int question) {
    return options.size() == questions.size() ? options.get(question) : LlqOption.MALFORMED;
  }
}
