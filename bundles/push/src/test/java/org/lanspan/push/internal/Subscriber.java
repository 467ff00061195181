package org.lanspan.push.internal;

import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.hex;
import static org.lanspan.testkit.WireText.sized;

import java.util.List;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Transport;
import org.lanspan.testkit.RecordingSession;
import org.lanspan.testkit.VirtualClock;

/** A client that speaks in the figures of RFC 8765. */
final class Subscriber {
  static final String COUNTS = " 0000 0000 0000 0000 ";
  static final String ZONE = " 'lan' 'home' 'arpa' 00 ";
  static final String IPP = " '_ipp' '_tcp'" + ZONE;
  static final String BROWSE = IPP + "000c 0001";

  final RecordingSession session;
  final SessionHandler.Listener listener;
  private final VirtualClock clock;

  Subscriber(PushServer server, VirtualClock clock, String address, Transport transport) {
    this.clock = clock;
    session = new RecordingSession(address + ":4000", transport);
    listener = server.open(session);
  }

  static String message(int id, int type, String data) {
    return hex("%04x 3000".formatted(id) + COUNTS + "%04x".formatted(type) + sized(data));
  }

  static String push(String changes) {
    return message(0, 0x41, changes);
  }

  static String accepted(int id) {
    return hex("%04x b000".formatted(id) + COUNTS);
  }

  static String rejected(int id, int rcode, int delayMillis) {
    return hex(
        "%04x b00%x".formatted(id, rcode) + COUNTS + "0002 0004 %08x".formatted(delayMillis));
  }

  static String dismissed(int rcode, int delayMillis) {
    return hex("0000 300%x".formatted(rcode) + COUNTS + "0002 0004 %08x".formatted(delayMillis));
  }

  List<String> subscribe(int id, String question) {
    return exchange(message(id, 0x40, question));
  }

  List<String> unsubscribe(int id) {
    return exchange(message(0, 0x42, "%04x".formatted(id)));
  }

  List<String> exchange(String message) {
    listener.received(bytes(message));
    return heard();
  }

  /** What has come by the end of this turn of the loop. */
  List<String> heard() {
    clock.advance(0);
    return session.takeHex();
  }
}
