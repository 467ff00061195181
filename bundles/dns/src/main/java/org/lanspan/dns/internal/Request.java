package org.lanspan.dns.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/** The questions and EDNS of a message. Its other records are checked for length and skipped. */
final class Request {
  static final int MAX_QUESTIONS = 16;
  static final int UDP_BYTES = 1232;
  static final int CLASSIC_UDP_BYTES = 512;
  static final int DO = 0x8000;

  /** An OPT record that has no options. */
  static final int OPT_BYTES = 11;

  /** One entry of the question section. */
  record Question(Name name, int type, int dclass) {}

  /**
   * The OPT record (RFC 6891 §6.1).
   *
   * @param options a char for each code, so that thousands take less room than they did on the wire
   */
  record Edns(int udpBytes, int version, boolean dnssecOk, String options) {
    boolean has(int code) {
      return options.indexOf(code) >= 0;
    }
  }

  final byte[] message;
  final List<Question> questions = new ArrayList<>(1);

  /** Where the question section ends. */
  final int questionsEnd;

  private @Nullable Edns edns;
  private @Nullable ClientSubnet subnet;

  /** The message, or null if it is malformed. */
  static @Nullable Request read(byte[] message) {
    try {
      return new Request(message);
    } catch (WireParseException | IllegalArgumentException e) {
      return null;
    }
  }

  private Request(byte[] message) throws WireParseException {
    this.message = message;
    DNSInput in = new DNSInput(message);
    in.jump(4);
    int count = in.readU16();
    int others = in.readU16() + in.readU16();
    int additionals = in.readU16();
    require(count <= MAX_QUESTIONS);
    for (int i = 0; i < count; i++) {
      requireEchoable(in.current());
      questions.add(new Question(new Name(in), in.readU16(), in.readU16()));
    }
    questionsEnd = in.current();
    for (int i = 0; i < others + additionals; i++) {
      readRecord(in, i >= others);
    }
    require(in.remaining() == 0);
  }

  @Nullable Edns edns() {
    return edns;
  }

  /** Null if there is none, or if it is {@linkplain #hasBadSubnet bad}. */
  @Nullable ClientSubnet subnet() {
    return subnet;
  }

  boolean hasBadSubnet() {
    return subnet == null && edns != null && edns.has(EDNSOption.Code.CLIENT_SUBNET);
  }

  boolean dnssecOk() {
    return edns != null && edns.dnssecOk();
  }

  boolean isPadded() {
    return edns != null && edns.has(EDNSOption.Code.PADDING);
  }

  /** The largest UDP response that the client takes and that is safe from fragmentation. */
  int udpLimit() {
    return edns == null ? CLASSIC_UDP_BYTES : udpLimit(edns.udpBytes());
  }

  static int udpLimit(int advertised) {
    return Math.max(CLASSIC_UDP_BYTES, Math.min(advertised, UDP_BYTES));
  }

  /** Questions are echoed as bytes, so none may point into the header, which changes. */
  private void requireEchoable(int start) throws WireParseException {
    int at = start;
    while (at + 1 < message.length && message[at] > 0) {
      at += 1 + message[at];
    }
    if (at + 1 < message.length && message[at] < 0) {
      int target = Header.u16(message, at) & 0x3FFF;
      require(target >= Header.BYTES && target < start);
    }
  }

  private void readRecord(DNSInput in, boolean additional) throws WireParseException {
    Name owner = new Name(in);
    int type = in.readU16();
    int dclass = in.readU16();
    int version = in.readU16() & 0xFF;
    int flags = in.readU16();
    DNSInput data = new DNSInput(in.readByteArray(in.readU16()));
    if (type == Type.OPT) {
      require(additional && edns == null && owner.equals(Name.root));
      StringBuilder options = new StringBuilder();
      boolean named = false;
      while (version == 0 && data.remaining() > 0) {
        int code = data.readU16();
        byte[] value = data.readByteArray(data.readU16());
        if (code == EDNSOption.Code.CLIENT_SUBNET) {
          // Of two, one may be the client's own and the other its forwarder's.
          subnet = named ? null : ClientSubnet.read(value);
          named = true;
        }
        options.append((char) code);
      }
      edns = new Edns(dclass, version, (flags & DO) != 0, options.toString());
    }
  }

  private static void require(boolean wellFormed) throws WireParseException {
    if (!wellFormed) {
      throw new WireParseException("malformed request");
    }
  }
}
