package org.lanspan.reactor.internal.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.sized;

import java.util.List;
import org.lanspan.fuzz.FuzzTarget;

/** A handshake that is never finished fails for a reason that does not depend on the pieces. */
public final class TlsHelloTarget implements FuzzTarget {
  private static final byte HANDSHAKE = 22;
  private static final String X25519_AND_ECDSA = "000a 0006 0004 001d 0017 000d 0004 0002 0403";
  private static final String KEY = "09" + "00".repeat(31);

  private final TlsEngines engines = TlsPeer.serverEngines();

  @Override
  public List<byte[]> seeds() {
    String name = "0000" + sized(sized("00 00 'gw.lan'"));
    return List.of(
        bytes(
            "00020709"
                + hello("1301", name + "002b 0003 02 0304 0033 0026 0024 001d 0020" + KEY)
                + "14 0303 0001 01"),
        bytes("08000105" + hello("c02b", name) + "16 0303 0025 10 000021 20" + KEY));
  }

  @Override
  public boolean run(byte[] input) {
    byte[] sent = Echo.lengthened(Pieces.rest(input));
    Echo atOnce = Echo.secured(engines);
    byte[] reply = atOnce.hear(sent, Pieces.whole());
    Echo inPieces = Echo.secured(engines);
    inPieces.hear(sent, Pieces.plannedBy(input));
    assertEquals(atOnce.end(), inPieces.end());
    assertEquals(0, atOnce.messages().length + inPieces.messages().length);
    return reply.length > 0 && reply[0] == HANDSHAKE;
  }

  /** RFC 8446 §4.1.2. */
  private static String hello(String suite, String extensions) {
    String start = "0303" + "5a".repeat(32) + "00" + sized(suite) + "01 00";
    return "16 0301" + sized("01 00" + sized(start + sized(X25519_AND_ECDSA + extensions)));
  }
}
