package org.lanspan.mdns.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lanspan.mdns.internal.link.LinkHealth;

class LinkHealthTest extends EngineFixture {
  private static final String ADDRESS = "printer.local. 120 A 192.168.7.20 !";

  @Test
  void aResponseFromAnotherPortIsDroppedAndShown() {
    link.deliver("192.168.7.20:40000", PacketText.response(ADDRESS));
    assertEquals(List.of(), wholeCache());
    assertEquals(1, counter("wrong_source_port"));
    assertTrue(problems().contains("192.168.7.20:40000"));
  }

  @Test
  void aMessageWithAnOpcodeOrResponseCodeIsIgnored() {
    byte[] update = PacketText.response(ADDRESS);
    update[2] |= 5 << 3;
    link.deliver(DEVICE, update);
    byte[] failure = PacketText.response(ADDRESS);
    failure[3] |= 3;
    link.deliver(DEVICE, failure);
    assertEquals(List.of(), wholeCache());
  }

  @Test
  void aMalformedRecordIsCountedAndTheRestKept() {
    byte[] message = PacketText.response(ADDRESS + "\nother.local. 120 A 192.168.7.21");
    link.deliver(DEVICE, Arrays.copyOf(message, message.length - 1));
    assertEquals(1, wholeCache().size());
    assertEquals(1, counter("malformed_records"));
  }

  @Test
  void saysWhenQueriesWentOutAndNothingWasHeard() {
    clock.advance(60_000);
    assertEquals("", problems());
    ask("printer.local. A");
    clock.advance(LinkHealth.ANSWER_MILLIS);
    assertTrue(problems().startsWith("queries went out and nothing was heard"));
    hear(ADDRESS);
    assertEquals("", problems());
  }

  @Test
  void aQueryForAMissingNameOnALivelyLinkIsNoProblem() {
    hear(ADDRESS);
    ask("missing.local. A");
    clock.advance(60_000);
    assertEquals("", problems());
  }
}
