package org.lanspan.llq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lanspan.testkit.WireText.bytes;

import java.util.List;
import java.util.Random;
import org.lanspan.api.server.Transport;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.testkit.RecordingSession;
import org.lanspan.testkit.ScriptedAuthority;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.Edns;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Record;

/** Replies are well-formed and fit a packet, and an unproven sender gets no more than it sent. */
public final class LlqTarget implements FuzzTarget {
  private static final List<Record> RECORDS =
      ZoneText.records("_ipp._tcp.lan. 4500 PTR One._ipp._tcp.lan.");
  private static final List<String> CLIENTS = List.of("192.168.1.10:5352", "192.168.1.11:5352");

  @Override
  public List<byte[]> seeds() {
    VirtualClock clock = new VirtualClock();
    RecordingSession peer = new RecordingSession(CLIENTS.get(0), Transport.UDP);
    String setup = request("0000", LlqOption.SETUP, "00".repeat(8));
    server(clock, new ScriptedAuthority("lan.")).received(bytes(setup), peer);
    String challenge = peer.takeHex().get(0);
    String id = challenge.substring(challenge.length() - 24, challenge.length() - 8);
    return List.of(
        InputMessage.script(
            "00" + setup,
            "00" + request("0000", LlqOption.SETUP, id),
            "42" + request("0000", LlqOption.REFRESH, id),
            "00" + request("8000", LlqOption.EVENT, id)));
  }

  @Override
  public boolean run(byte[] input) {
    VirtualClock clock = new VirtualClock();
    ScriptedAuthority zone = new ScriptedAuthority("lan.");
    zone.set(RECORDS);
    LlqServer server = server(clock, zone);
    List<RecordingSession> peers =
        CLIENTS.stream().map(it -> new RecordingSession(it, Transport.UDP)).toList();
    boolean proven = false;
    for (InputMessage step : InputMessage.in(input)) {
      clock.advance(step.pauseMillis());
      zone.set(step.choice() < 2 ? RECORDS : List.of());
      server.received(step.message(), step.pick(peers));
      clock.advance(0);
      proven |= zone.openWatches() > 0;
      int total = 0;
      for (byte[] sent : step.pick(peers).take()) {
        assertTrue(SharedInvariants.wellFormed(sent).getHeader().getFlag(Flags.QR));
        assertTrue(sent.length <= Edns.UDP_BYTES, "too long");
        total += sent.length;
      }
      assertTrue(proven || total <= step.message().length, "amplified");
    }
    server.close();
    assertEquals(0, zone.openWatches());
    SharedInvariants.noTimersLeft(clock);
    return proven;
  }

  private static LlqServer server(VirtualClock clock, ScriptedAuthority zone) {
    LlqServer server = new LlqServer(clock, clock::isMemoryShort, () -> new Random(1));
    server.authority = zone;
    return server;
  }

  private static String request(String flags, int opcode, String id) {
    return "1234 %s 0001 0000 0000 0001 '_ipp' '_tcp' 'lan' 00 000c 0001".formatted(flags)
        + "00 0029 04d0 00000000 0016 0001 0012 0001 %04x 0000 %s 00000258".formatted(opcode, id);
  }
}
