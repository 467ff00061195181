package org.lanspan.push.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.push.internal.Subscriber.BROWSE;
import static org.lanspan.push.internal.Subscriber.ZONE;
import static org.lanspan.push.internal.Subscriber.accepted;
import static org.lanspan.push.internal.Subscriber.dismissed;
import static org.lanspan.push.internal.Subscriber.message;
import static org.lanspan.push.internal.Subscriber.push;
import static org.lanspan.push.internal.Subscriber.rejected;
import static org.lanspan.testkit.RecordingStream.State.CLOSED;
import static org.lanspan.testkit.RecordingStream.State.OPEN;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.testkit.WireText;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** The limits on sessions, subscriptions and unsent changes. */
class LimitsTest extends PushFixture {
  private static final byte[] FULL = new byte[PushSession.HOLD_AT_BYTES];
  private static final String OPAQUE = "'h'" + ZONE + "000a 0001";

  @Test
  void clientPastItsSubscriptionsGetsServfailAndOthersDoNot() {
    assertThat(subscribeMany(client, 5120)).isEqualTo(512);
    Subscriber again = connect("192.168.1.10");

    assertThat(again.subscribe(1, BROWSE)).containsExactly(rejected(1, 2, 60_000));
    assertThat(connect("192.168.1.11").subscribe(1, BROWSE)).containsExactly(accepted(1));
    assertThat(counter("subscriptions_over_limit")).isEqualTo(5120 - 512 + 1);

    client.unsubscribe(1);
    assertThat(again.subscribe(1, BROWSE)).containsExactly(accepted(1));
  }

  @Test
  void whileMemoryIsShortOnlyClientsThatHoldFewGetMore() {
    clock.setMemoryShort(true);

    assertThat(subscribeMany(client, 1280)).isEqualTo(128);
    assertThat(subscribeMany(connect("192.168.1.11"), 160)).isEqualTo(16);

    clock.setMemoryShort(false);
    assertThat(client.subscribe(5000, BROWSE)).containsExactly(accepted(5000));
  }

  @Test
  void whileMemoryIsShortManyAddressesAddLittleToWhatWasHeld() {
    subscribeMany(client, 500);
    clock.setMemoryShort(true);
    IntStream.range(0, 160).forEach(i -> subscribeMany(connect("10.0.0." + i), 16));

    assertThat(subscribeMany(connect("10.0.1.1"), 160)).as("another subnet").isEqualTo(16);
    assertThat(subscribeMany(connect("10.0.2.1"), 1)).isZero();
    assertThat(zone.openWatches()).isEqualTo(500 + 256);
  }

  @Test
  void tenTimesTheSubscriptionsInAllLeaveAQuarterForClientsThatHoldFew() {
    IntStream.range(0, 10).forEach(i -> subscribeMany(connect("10.0.0." + i), 4096));

    assertThat(zone.openWatches()).isEqualTo(3072 + 4 * 16);
    assertThat(counter("subscriptions_over_limit")).isEqualTo(40_960 - zone.openWatches());
    assertThat(client.subscribe(1, BROWSE)).containsExactly(accepted(1));

    IntStream.range(0, 100).forEach(i -> subscribeMany(connect("10.0.1." + i), 16));
    assertThat(zone.openWatches()).isEqualTo(4096);
    zone.set(ONE);
    assertThat(client.heard()).containsExactly(push(ADD_ONE));
  }

  @Test
  void tenTimesTheSessionsInAllLeaveAQuarterForClientsThatHoldFew() {
    IntStream.range(0, 7680).forEach(i -> subscribeMany(connect("10.0.0." + i / 640), 1));

    assertThat(server.sessions.total()).isEqualTo(9 * 64 + 3 * 4);
    assertThat(counter("sessions_over_limit")).isEqualTo(7680 - server.sessions.total());
    assertThat(client.subscribe(1, BROWSE)).containsExactly(accepted(1));

    IntStream.range(0, 250).forEach(i -> subscribeMany(connect("10.0.1." + i), 1));
    assertThat(server.sessions.total()).isEqualTo(768);
    zone.set(ONE);
    assertThat(client.heard()).containsExactly(push(ADD_ONE));
  }

  @Test
  void subscriptionsInAllAreLimited() {
    server.subscriptions.setMax(1);
    client.subscribe(1, BROWSE);

    assertThat(connect("127.0.0.1").subscribe(1, BROWSE)).containsExactly(rejected(1, 2, 60_000));
  }

  @Test
  void clientPastItsSessionsGetsServfailButLoopbackDoesNot() {
    for (int i = 0; i < PushServer.MAX_SESSIONS_EACH; i++) {
      connect("192.168.1.10").subscribe(1, BROWSE);
      connect("127.0.0.1").subscribe(1, BROWSE);
    }

    assertThat(client.subscribe(1, BROWSE)).containsExactly(rejected(1, 2, 60_000));
    assertThat(connect("127.0.0.1").subscribe(1, BROWSE)).containsExactly(accepted(1));
    assertThat(counter("sessions_over_limit")).isOne();
  }

  @Test
  void keepalivePastTheSessionsInAllIsFollowedByServfailWithRetryDelay() {
    server.sessions.setMax(1);
    client.subscribe(1, BROWSE);

    assertThat(connect("192.168.1.11").exchange(message(1, 1, "00003a98 00003a98")))
        .hasSize(2)
        .endsWith(dismissed(2, 60_000));
  }

  @Test
  void slowReaderHoldsLittleAndCatchesUpWithTheNetChange() {
    Subscriber other = connect("192.168.1.11");
    other.subscribe(1, BROWSE);
    fallBehind();
    assertThat(client.session.queuedBytes()).isLessThan(PushSession.HOLD_AT_BYTES + 16_384);

    zone.set(ONE);
    assertThat(other.heard()).containsExactly(push(ADD_ONE));

    client.session.take();
    client.listener.drained();
    assertThat(client.heard()).containsExactly(push(OPAQUE + "fffffffe 0000"));
  }

  @Test
  void readerThatIsCutOffWhileBehindIsCounted() {
    fallBehind();
    client.listener.closed();

    assertThat(counter("sessions_stalled")).isOne();
  }

  @ParameterizedTest
  @CsvSource({"false, 130", "true, 16"})
  void readersLongestBehindAreSentAwayOnceTheirOldAnswersTakeTooMuch(
      boolean memoryShort, int kept) {
    zone.set(List.of(opaque(-1)));
    List<Subscriber> slow = new ArrayList<>();
    for (int i = 0; i < 10 * kept; i++) {
      clock.setMemoryShort(false);
      slow.add(stalledAfterOneAnswer("127.0.0.1"));
      clock.setMemoryShort(memoryShort);
      zone.set(List.of(opaque(i)));
      clock.advance(0);
    }

    assertThat(slow.subList(0, 9 * kept)).allMatch(each -> each.session.state() == CLOSED);
    assertThat(slow.subList(9 * kept, 10 * kept)).allMatch(each -> each.session.state() == OPEN);
    assertThat(slow.get(0).heard()).last().asString().startsWith("00003002");
    assertThat(counter("sessions_stalled")).isEqualTo(9L * kept);
    assertThat(client.subscribe(1, BROWSE)).containsExactly(accepted(1));
  }

  @Test
  void anOldAnswerThatManyKeepCountsOnce() {
    zone.set(List.of(opaque(0)));
    IntStream.range(0, 500).forEach(i -> stalledAfterOneAnswer("127.0.0.1"));
    zone.set(List.of(opaque(1)));
    clock.advance(0);

    assertThat(server.sessions.total()).isEqualTo(500);
  }

  /** Gives how many were accepted. Each of the others must have been refused at once. */
  private static int subscribeMany(Subscriber from, int count) {
    int taken = 0;
    for (int id = 1; id <= count; id++) {
      List<String> response = from.subscribe(id, "'h" + id + "'" + ZONE + "0001 0001");
      if (response.equals(List.of(accepted(id)))) {
        taken++;
      } else {
        assertThat(response).containsExactly(rejected(id, 2, 60_000));
      }
    }
    return taken;
  }

  private Subscriber stalledAfterOneAnswer(String address) {
    Subscriber slow = connect(address);
    slow.listener.received(WireText.bytes(message(1, 0x40, OPAQUE)));
    clock.advance(0);
    slow.session.take();
    slow.session.stall(true);
    slow.session.send(FULL);
    return slow;
  }

  private static Record opaque(int version) {
    byte[] data = ByteBuffer.allocate(16_000).putInt(version).array();
    return Record.newRecord(Names.parse("h.lan.home.arpa"), Type.NULL, DClass.IN, 120, data);
  }

  private void fallBehind() {
    client.subscribe(1, OPAQUE);
    client.session.stall(true);
    for (int i = 0; i < 50; i++) {
      zone.set(ChangesTest.opaque(8_000 + i));
      clock.advance(1);
    }
  }
}
