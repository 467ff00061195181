package org.lanspan.push.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.push.internal.Subscriber.BROWSE;
import static org.lanspan.push.internal.Subscriber.ZONE;
import static org.lanspan.push.internal.Subscriber.accepted;
import static org.lanspan.push.internal.Subscriber.dismissed;
import static org.lanspan.push.internal.Subscriber.message;
import static org.lanspan.push.internal.Subscriber.push;
import static org.lanspan.push.internal.Subscriber.rejected;

import org.junit.jupiter.api.Test;

class LimitsTest extends PushFixture {
  private static final String OPAQUE = "'h'" + ZONE + "000a 0001";

  @Test
  void clientPastItsSubscriptionsGetsServfailAndOthersDoNot() {
    for (int id = 1; id <= PushServer.MAX_SUBSCRIPTIONS_EACH; id++) {
      assertThat(client.subscribe(id, "'h" + id + "'" + ZONE + "0001 0001"))
          .containsExactly(accepted(id));
    }
    Subscriber again = connect("192.168.1.10");

    assertThat(again.subscribe(1, BROWSE)).containsExactly(rejected(1, 2, 60_000));
    assertThat(connect("192.168.1.11").subscribe(1, BROWSE)).containsExactly(accepted(1));
    assertThat(counter("subscriptions_over_limit")).isOne();

    client.unsubscribe(1);
    assertThat(again.subscribe(1, BROWSE)).containsExactly(accepted(1));
  }

  @Test
  void whileMemoryIsShortOnlyAFewSubscriptionsAreTaken() {
    clock.setMemoryShort(true);
    for (int id = 1; id <= 10 * PushServer.MAX_SUBSCRIPTIONS_WHEN_SHORT; id++) {
      client.subscribe(id, "'h" + id + "'" + ZONE + "0001 0001");
    }
    assertThat(server.subscriptions.total()).isEqualTo(PushServer.MAX_SUBSCRIPTIONS_WHEN_SHORT);

    clock.setMemoryShort(false);
    assertThat(client.subscribe(5000, BROWSE)).containsExactly(accepted(5000));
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

  private void fallBehind() {
    client.subscribe(1, OPAQUE);
    client.session.stall(true);
    for (int i = 0; i < 50; i++) {
      zone.set(ChangesTest.opaque(8_000 + i));
      clock.advance(1);
    }
  }
}
