package org.lanspan.push.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lanspan.fuzz.SeedSamples.dso;
import static org.lanspan.testkit.WireText.sized;

import java.util.List;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Transport;
import org.lanspan.fuzz.FuzzTarget;
import org.lanspan.fuzz.InputMessage;
import org.lanspan.fuzz.SharedInvariants;
import org.lanspan.testkit.RecordingSession;
import org.lanspan.testkit.ScriptedAuthority;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.testkit.ZoneText;
import org.lanspan.wire.dso.DsoMessage;
import org.xbill.DNS.Record;

/** A session gets only well-formed DSO and one response to a request, and leaves nothing behind. */
public final class PushServerTarget implements FuzzTarget {
  private static final List<Record> RECORDS =
      ZoneText.records("_ipp._tcp.lan. 4500 PTR One._ipp._tcp.lan.");

  @Override
  public List<byte[]> seeds() {
    String browse = "'_ipp' '_tcp' 'lan' 00 000c 0001";
    String subscribe = dso("0002 3000", "0040" + sized(browse) + "0003 0002 0000");
    return List.of(
        InputMessage.script(
            dso("0001 3000", "0001 0008 00003a98 00003a98"),
            subscribe,
            dso("0000 3000", "0042 0002 0002")),
        InputMessage.script(subscribe, dso("0000 3000", "0043" + sized(browse + "'One' c010"))));
  }

  @Override
  public boolean run(byte[] input) {
    VirtualClock clock = new VirtualClock();
    ScriptedAuthority zone = new ScriptedAuthority("lan.");
    zone.set(RECORDS);
    PushServer server = new PushServer(clock, clock::isMemoryShort);
    server.authority = zone;
    RecordingSession session = new RecordingSession("192.168.1.10:4000", Transport.TLS);
    SessionHandler.Listener listener = server.open(session);
    for (InputMessage step : InputMessage.in(input)) {
      clock.advance(step.pauseMillis());
      if (session.isOpen() && step.message().length >= DsoMessage.HEADER_BYTES) {
        if (DsoMessage.isDso(step.message())) {
          listener.received(step.message());
        } else {
          listener.receivedOther(step.message());
        }
      }
      zone.set(step.choice() % 2 == 0 ? RECORDS : List.of());
      clock.advance(0);
      SharedInvariants.dsoReplies(step.message(), session.take());
    }
    listener.closed();
    assertEquals(0, zone.openWatches());
    assertEquals(0, server.subscriptions.total() + server.sessions.total());
    SharedInvariants.noTimersLeft(clock);
    return server.pushes > 0;
  }
}
