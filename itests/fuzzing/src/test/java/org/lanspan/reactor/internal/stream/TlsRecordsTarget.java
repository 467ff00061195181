package org.lanspan.reactor.internal.stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lanspan.testkit.WireText.bytes;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.List;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;

/**
 * After a true handshake, the messages do not depend on how they are cut into records, nor those
 * into pieces. The first step is sealed. Any second is sent as it is, and yields no message.
 */
public final class TlsRecordsTarget implements FuzzTarget {
  private final TlsEngines engines = TlsPeer.serverEngines();

  @Override
  public List<byte[]> seeds() {
    return List.of(
        bytes("00 00020507 0003 616263 0000 0002 6465 0005 66"),
        InputMessage.script("01 090a0108 0001 61 ffff", "00 00000000 17 0303 0002 0102"));
  }

  @Override
  public boolean run(byte[] input) throws IOException, GeneralSecurityException {
    List<InputMessage> steps = InputMessage.in(input);
    if (steps.isEmpty()) {
      return false;
    }
    Echo echo = Echo.secured(engines);
    TlsPeer peer = new TlsPeer(steps.get(0).pick(List.of("TLSv1.3", "TLSv1.2")));
    peer.shakeHands(echo);

    byte[] first = steps.get(0).message();
    byte[] sent = Echo.lengthened(Pieces.rest(first));
    byte[] records = peer.seal(sent, Pieces.plannedBy(first));
    byte[] echoed = peer.open(echo.hear(records, Pieces.plannedBy(input)));
    assertArrayEquals(Echo.wholeMessages(sent), echoed);

    if (steps.size() == 1) {
      assertEquals("closed", echo.end());
    } else {
      byte[] raw = steps.get(1).message();
      echo.hear(Echo.lengthened(Pieces.rest(raw)), Pieces.plannedBy(raw));
      echo.end();
    }
    assertArrayEquals(echoed, echo.messages());
    return echoed.length > 0;
  }
}
