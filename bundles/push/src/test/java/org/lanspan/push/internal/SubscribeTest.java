package org.lanspan.push.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.push.internal.Subscriber.BROWSE;
import static org.lanspan.push.internal.Subscriber.COUNTS;
import static org.lanspan.push.internal.Subscriber.IPP;
import static org.lanspan.push.internal.Subscriber.ZONE;
import static org.lanspan.push.internal.Subscriber.accepted;
import static org.lanspan.push.internal.Subscriber.dismissed;
import static org.lanspan.push.internal.Subscriber.message;
import static org.lanspan.push.internal.Subscriber.push;
import static org.lanspan.push.internal.Subscriber.rejected;
import static org.lanspan.testkit.RecordingStream.State.ABORTED;
import static org.lanspan.testkit.RecordingStream.State.CLOSED;
import static org.lanspan.testkit.RecordingStream.State.OPEN;
import static org.lanspan.testkit.WireText.bytes;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Answer;
import org.lanspan.testkit.ZoneText;

/** SUBSCRIBE, UNSUBSCRIBE, RECONFIRM and the end of a session. */
class SubscribeTest extends PushFixture {
  private static final String KEEPALIVE = message(9, 1, "00003a98 0036ee80");
  private static final String RECONFIRM_ONE = BROWSE + "'One' c010";

  @Test
  void responseEchoesTheIdAndTheInitialSetFollows() {
    zone.set(ONE);

    assertThat(client.subscribe(0xbeef, BROWSE)).containsExactly(accepted(0xbeef), push(ADD_ONE));
    assertThat(client.session.timersTaken()).isTrue();
  }

  @Test
  void unknownNameIsAcceptedAndPushedWhenItAppears() {
    assertThat(client.subscribe(1, BROWSE)).containsExactly(accepted(1));

    zone.set(ONE);
    assertThat(client.heard()).containsExactly(push(ADD_ONE));
  }

  @Test
  void asteriskIsNoWildcard() {
    zone.set(ONE);

    assertThat(client.subscribe(1, "'*' '_tcp'" + ZONE + "000c 0001")).containsExactly(accepted(1));
  }

  @Test
  void typeAndClassAnyMatchEveryRecord() {
    zone.set("h.lan.home.arpa. 120 A 192.168.2.9\nh.lan.home.arpa. 60 TXT x");

    assertThat(client.subscribe(1, "'h'" + ZONE + "00ff 00ff"))
        .containsExactly(
            accepted(1),
            push(
                "'h'"
                    + ZONE
                    + "0001 0001 00000078 0004 c0a80209 c010 0010 0001 0000003c 0002 'x'"));
  }

  @Test
  void cleartextIsRefused() {
    Subscriber plain = new Subscriber(server, clock, "192.168.1.11", Transport.TCP);
    zone.set(ONE);

    assertThat(plain.subscribe(1, BROWSE)).containsExactly(rejected(1, 5, 300_000));
    assertThat(plain.exchange(message(0, 0x43, RECONFIRM_ONE))).isEmpty();
    assertThat(zone.openWatches()).isZero();
    assertThat(zone.reconfirmed()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"'example' 00 000c 0001", IPP + "000c 0003"})
  void foreignNameOrClassGetsNotauth(String question) {
    assertThat(client.subscribe(1, question)).containsExactly(rejected(1, 9, 300_000));
    assertThat(client.session.timersTaken()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", IPP, IPP + "000c", BROWSE + BROWSE, "c010 000c 0001", IPP + "00fc 0001"})
  void anythingButOneQuestionGetsFormerr(String data) {
    assertThat(client.subscribe(1, data)).containsExactly(rejected(1, 1, 300_000));
  }

  @Test
  void hiddenZoneGetsRefused() {
    zone.fail(new Answer.Refused("hidden"));

    assertThat(client.subscribe(1, BROWSE)).containsExactly(rejected(1, 5, 300_000));
    assertThat(server.subscriptions.total()).isZero();
  }

  @Test
  void failingZoneGetsServfail() {
    zone.fail(new Answer.Failed("down"));

    assertThat(client.subscribe(1, BROWSE)).containsExactly(rejected(1, 2, 60_000));
  }

  @Test
  void failedSubscriptionLeavesTheOthers() {
    client.subscribe(1, BROWSE);
    client.subscribe(2, "'example' 00 000c 0001");
    zone.set(ONE);

    assertThat(client.heard()).containsExactly(push(ADD_ONE));
  }

  @Test
  void duplicateInAnyLetterCaseIsFatal() {
    client.subscribe(1, BROWSE);

    assertThat(client.subscribe(2, "'_IPP' '_tcp'" + ZONE + "000c 0001")).isEmpty();
    assertThat(client.session.state()).isEqualTo(ABORTED);
    assertThat(zone.openWatches()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0001 3000" + COUNTS + "0040 0005 00 0001 0001", // §6.2.1: an ID in use
        "0000 3000" + COUNTS + "0040 0005 00 0001 0001", // a SUBSCRIBE without an ID
        "0001 b000" + COUNTS, // §6.2: a SUBSCRIBE response
        "0000 3000" + COUNTS + "0041 000b 00 0001 0001 fffffffe 0000", // §6.3: PUSH
        "0002 3000" + COUNTS + "0041 000b 00 0001 0001 fffffffe 0000",
        "0002 b000" + COUNTS + "0041 000b 00 0001 0001 fffffffe 0000",
        "0002 3000" + COUNTS + "0042 0002 0001", // §6.4.1: UNSUBSCRIBE with an ID
        "0000 b000" + COUNTS + "0042 0002 0001", // §6.4: with QR
        "0000 3000" + COUNTS + "0042 0003 000100",
        "0000 b000" + COUNTS + "0043 0009 00 0001 0001 c0a80209", // §6.5: RECONFIRM with QR
        "0000 3000" + COUNTS + "0043 0005 00 00ff 0001", // §6.5.1: type ANY
        "0000 3000" + COUNTS + "0043 0009 00 0001 00ff c0a80209", // class ANY
        "0000 3000" + COUNTS + "0043 0007 00 0001 0001 c0a8"
      })
  void fatalErrorAbortsTheSession(String message) {
    client.subscribe(1, BROWSE);

    assertThat(client.exchange(message)).isEmpty();
    assertThat(client.session.state()).isEqualTo(ABORTED);
    assertThat(counter("sessions_aborted")).isOne();
  }

  @Test
  void unsubscribeEndsTheWatchAndFreesTheIdAndQuestion() {
    client.subscribe(1, BROWSE);
    assertThat(client.unsubscribe(1)).isEmpty();
    zone.set(ONE);
    assertThat(client.heard()).isEmpty();
    assertThat(zone.openWatches()).isZero();

    assertThat(client.subscribe(1, BROWSE)).containsExactly(accepted(1), push(ADD_ONE));
  }

  @Test
  void pipelinedMessagesTakeEffectInTheirOrder() {
    zone.set(ONE);
    client.listener.received(bytes(message(1, 0x40, BROWSE)));
    client.listener.received(bytes(message(0, 0x42, "0001")));

    assertThat(client.subscribe(2, BROWSE))
        .containsExactly(accepted(1), accepted(2), push(ADD_ONE));
  }

  @Test
  void unsubscribeThatMatchesNothingIsIgnoredEvenAfterAFailedFirstRequest() {
    client.subscribe(1, "'example' 00 000c 0001");

    assertThat(client.unsubscribe(1)).isEmpty();
    assertThat(client.session.state()).isEqualTo(OPEN);
  }

  @Test
  void reconfirmReachesTheZoneWithItsNamesExpandedAndGetsNoResponse() {
    client.exchange(KEEPALIVE);

    assertThat(client.exchange(message(0, 0x43, RECONFIRM_ONE))).isEmpty();
    assertThat(zone.reconfirmed()).isEqualTo(ZoneText.records(ONE));
  }

  @Test
  void reconfirmInTheDraftFormGetsNoerror() {
    assertThat(client.exchange(message(7, 0x43, RECONFIRM_ONE))).containsExactly(accepted(7));
    assertThat(zone.reconfirmed()).hasSize(1);
  }

  @Test
  void subscriptionKeepsTheSessionFromBeingInactive() {
    client.exchange(KEEPALIVE);
    client.subscribe(1, BROWSE);
    clock.advance(3_600_000);
    assertThat(client.session.state()).isEqualTo(OPEN);

    client.unsubscribe(1);
    clock.advance(30_000);
    assertThat(client.session.state()).isEqualTo(ABORTED);
  }

  @Test
  void ordinaryQueryInProgressKeepsTheSessionFromBeingInactive() {
    client.exchange(KEEPALIVE);
    client.session.setOutstanding(1);
    clock.advance(40_000);
    client.session.setOutstanding(0);
    client.listener.answeredOther();
    clock.advance(29_999);
    assertThat(client.session.state()).isEqualTo(OPEN);

    clock.advance(1);
    assertThat(client.session.state()).isEqualTo(ABORTED);
  }

  @Test
  void zoneThatTurnsTheClientAwayEndsTheSessionWithARetryDelay() {
    client.subscribe(1, BROWSE);
    zone.fail(new Answer.Refused("hidden now"));

    assertThat(client.heard()).containsExactly(dismissed(5, 1_000));
    assertThat(server.sessions.total()).isZero();
  }

  @Test
  void clientThatIsTurnedAwayFirstLosesTheRecordsOfEverySubscription() {
    zone.set(ONE + "h.lan.home.arpa. 120 A 192.168.2.9");
    client.subscribe(1, BROWSE);
    client.subscribe(2, "'h'" + ZONE + "0001 0001");
    zone.fail(new Answer.Refused("hidden now"));
    assertThat(client.heard())
        .containsExactly(
            push(BROWSE + "fffffffe 0000 'h' c01a 0001 0001 fffffffe 0000"), dismissed(5, 1_000));
    assertThat(server.subscriptions.total()).isZero();
  }

  @Test
  void shutdownGivesEachClientItsOwnRetryDelayAndLeavesNothing() {
    Subscriber other = connect("192.168.1.11");
    client.subscribe(1, BROWSE);
    other.subscribe(1, BROWSE);
    zone.set(ONE);
    server.close();

    assertThat(clock.pendingTimers()).isZero();
    assertThat(client.heard()).containsExactly(dismissed(0, 1_000));
    assertThat(other.heard()).containsExactly(dismissed(0, 1_050));
    assertThat(client.session.state()).isEqualTo(CLOSED);
    assertThat(zone.openWatches()).isZero();
  }

  @Test
  void closingEndsEverySubscription() {
    client.subscribe(1, BROWSE);
    client.subscribe(2, IPP + "00ff 0001");
    client.listener.closed();

    assertThat(zone.openWatches()).isZero();
    assertThat(server.describe().build().gauges().values()).containsOnly(0L);
    assertThat(clock.pendingTimers()).isZero();
  }
}
