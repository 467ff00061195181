package org.lanspan.dns.internal.message;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lanspan.wire.DnsHeader;
import org.lanspan.wire.Edns;
import org.lanspan.wire.MessageReader;
import org.lanspan.wire.MessageReader.Entry;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Name;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/**
 * Parses the questions and EDNS of a DNS request, and holds them. Its other records are checked for
 * length and skipped.
 */
public final class DnsRequest {
  static final int MAX_QUESTIONS = 16;

  /** One entry of the question section. */
  public record Question(Name name, int type, int dclass) {}

  /**
   * The OPT record (RFC 6891 §6.1).
   *
   * @param options a char for each code, so that thousands take less room than they did on the wire
   */
  public record Opt(int udpBytes, int version, boolean dnssecOk, String options) {
    boolean has(int code) {
      return options.indexOf(code) >= 0;
    }
  }

  public final byte[] message;
  public final List<Question> questions = new ArrayList<>(1);

  /** Where the question section ends. */
  final int questionsEnd;

  private @Nullable Opt edns;
  private @Nullable ClientSubnetOption subnet;

  /** The message, or null if it is malformed. */
  public static @Nullable DnsRequest read(byte[] message) {
    try {
      return new DnsRequest(message);
    } catch (WireParseException | IllegalArgumentException e) {
      return null;
    }
  }

  private DnsRequest(byte[] message) throws WireParseException {
    this.message = message;
    MessageReader in = new MessageReader(message);
    int count = DnsHeader.count(message, Section.QUESTION);
    require(count <= MAX_QUESTIONS);
    while (questions.size() < count) {
      Entry question = in.next();
      requireEchoable(question.at());
      questions.add(new Question(question.name(), question.type(), question.dclass()));
    }
    questionsEnd = message.length - in.remaining();
    while (in.hasNext()) {
      Entry record = in.next();
      if (record.type() == Type.OPT) {
        readOpt(record);
      }
    }
    require(in.remaining() == 0);
  }

  public @Nullable Opt edns() {
    return edns;
  }

  /** Null if there is none, or if it is {@linkplain #hasBadSubnet bad}. */
  public @Nullable ClientSubnetOption subnet() {
    return subnet;
  }

  public boolean hasBadSubnet() {
    return subnet == null && edns != null && edns.has(EDNSOption.Code.CLIENT_SUBNET);
  }

  public boolean dnssecOk() {
    return edns != null && edns.dnssecOk();
  }

  public boolean isPadded() {
    return edns != null && edns.has(EDNSOption.Code.PADDING);
  }

  /** The largest UDP response that the client takes and that is safe from fragmentation. */
  public int udpLimit() {
    return edns == null ? Edns.CLASSIC_UDP_BYTES : Edns.udpLimit(edns.udpBytes());
  }

  /** Questions are echoed as bytes, so none may point into the header, which changes. */
  private void requireEchoable(int start) throws WireParseException {
    int at = start;
    while (at + 1 < message.length && message[at] > 0) {
      at += 1 + message[at];
    }
    if (at + 1 < message.length && message[at] < 0) {
      int target = DnsHeader.u16(message, at) & 0x3FFF;
      require(target >= DnsHeader.BYTES && target < start);
    }
  }

  private void readOpt(Entry opt) throws WireParseException {
    require(opt.section() == Section.ADDITIONAL && edns == null && opt.name().equals(Name.root));
    int version = (int) (opt.ttl() >> 16) & 0xFF;
    StringBuilder codes = new StringBuilder();
    List<byte[]> subnets = new ArrayList<>();
    if (version == 0) {
      opt.readOptions(
          option -> {
            codes.append((char) option.code());
            if (option.code() == EDNSOption.Code.CLIENT_SUBNET) {
              subnets.add(option.data());
            }
          });
    }
    // Of two, one may be the client's own and the other its forwarder's.
    subnet = subnets.size() == 1 ? ClientSubnetOption.read(subnets.get(0)) : null;
    edns = new Opt(opt.dclass(), version, (opt.ttl() & Edns.DO) != 0, codes.toString());
  }

  private static void require(boolean wellFormed) throws WireParseException {
    if (!wellFormed) {
      throw new WireParseException("malformed request");
    }
  }
}
