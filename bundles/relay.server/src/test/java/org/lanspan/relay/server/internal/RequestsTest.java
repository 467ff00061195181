package org.lanspan.relay.server.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.DsoText.NO_RECORDS;
import static org.lanspan.testkit.DsoText.request;
import static org.lanspan.testkit.DsoText.response;
import static org.lanspan.testkit.DsoText.unidirectional;
import static org.lanspan.testkit.RecordingStream.State.ABORTED;
import static org.lanspan.testkit.RecordingStream.State.OPEN;
import static org.lanspan.testkit.WireText.bytes;
import static org.lanspan.testkit.WireText.sized;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.link.LinkState;

/** Subscriptions and what they carry, in bytes written from the draft. */
class RequestsTest extends RelayServerFixture {
  private static final String FORWARDED =
      unidirectional("f903" + sized(RESPONSE) + "f906 0006 14e9 c0a80714 f904 0005 01 00000003");

  @Test
  void connectingForwardsNothing() {
    Peer peer = connect();
    peer.say(request(1, "0001 0008 00003a98 00002710"));
    attic.deliver(DEVICE, bytes(RESPONSE));

    assertThat(peer.take()).isEmpty();
    assertThat(attic.trafficNeeded()).isFalse();
  }

  @Test
  void aSubscriptionBringsPacketsWithTheirSourceAndLink() {
    Peer peer = connect();
    assertThat(peer.say(request(7, "f901 0005 01 00000003"))).containsExactly(response(7, 0, ""));

    attic.deliver(DEVICE, bytes(RESPONSE));
    assertThat(peer.takeHex()).containsExactly(FORWARDED);
  }

  @Test
  void eachFamilyIsASubscriptionOfItsOwn() {
    Peer peer = connect();
    peer.say(request(1, "f901 0005 02 00000003"));
    attic.deliver(DEVICE, bytes(RESPONSE));
    attic.deliver("[fe80::20]:40001", bytes(QUERY));

    assertThat(peer.takeHex())
        .containsExactly(
            unidirectional(
                "f903"
                    + sized(QUERY)
                    + "f906 0012 9c41 fe800000000000000000000000000020 f904 0005 02 00000003"));
  }

  @Test
  void anUnknownLinkIsNxdomain() {
    assertThat(connect().say(request(1, "f901 0005 01 ffffffff")))
        .containsExactly(response(1, 3, ""));
    assertThat(status("server", "relay").facts())
        .containsEntry(
            "last_refused", "a request of relay_client 'main': no link has id 4294967295");
  }

  @Test
  void aLinkNotGrantedIsRefused() {
    Peer peer = connect();
    assertThat(peer.say(request(1, "f901 0005 01 00000004"))).containsExactly(response(1, 5, ""));

    cellar.deliver(DEVICE, bytes(RESPONSE));
    assertThat(peer.say(unidirectional("f903" + sized(RESPONSE) + "f904 0005 01 00000004")))
        .isEmpty();
    assertThat(cellar.takeSent()).isEmpty();
  }

  @Test
  void tooManySubscriptionsAreServfail() {
    Peer peer = connect();
    for (long id = 1; id <= 10_240; id++) {
      relay.setLinkIds(Map.of("attic", Math.min(id, 1025)));
      assertThat(peer.say(request(1, "f901 0005 01 %08x".formatted(Math.min(id, 1025)))))
          .containsExactly(response(1, id <= 1024 ? 0 : 2, ""));
    }

    assertThat(status("server", "relay").counters()).containsEntry("requests_refused", 9216L);
    assertThat(connect().say(request(1, "f901 0005 01 00000401")))
        .containsExactly(response(1, 0, ""));
  }

  @Test
  void aLinkThatIsDownMayBeSubscribedTo() {
    attic.become(new LinkState.Down("no carrier"));

    assertThat(connect().say(request(1, "f901 0005 01 00000003")))
        .containsExactly(response(1, 0, ""));
  }

  @Test
  void aDuplicateSubscriptionAborts() {
    Peer peer = subscriber();

    assertThat(peer.say(request(2, "f901 0005 01 00000003"))).isEmpty();
    assertThat(peer.state()).isEqualTo(ABORTED);
  }

  @Test
  void discontinuingStopsTheTrafficUnacknowledged() {
    Peer peer = subscriber();
    assertThat(peer.say(unidirectional("f902 0005 01 00000003"))).isEmpty();
    attic.deliver(DEVICE, bytes(RESPONSE));

    assertThat(peer.take()).isEmpty();
    assertThat(attic.trafficNeeded()).isFalse();
    assertThat(peer.say(request(2, "f901 0005 01 00000003"))).containsExactly(response(2, 0, ""));
  }

  @Test
  void discontinuingWhatWasNeverAskedForIsHarmless() {
    Peer peer = subscriber();
    peer.say(unidirectional("f902 0005 02 00000003"));
    peer.say(unidirectional("f902 0005 01 00000009"));
    attic.deliver(DEVICE, bytes(RESPONSE));

    assertThat(peer.takeHex()).containsExactly(FORWARDED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f901 0004 00000003",
        "f901 0006 01 00000003 00",
        "f901 0005 03 00000003",
        "f901 0005 01 00000003 f901 0005 02 00000003",
        "f907 0001 00"
      })
  void aMalformedRequestIsFormerr(String tlvs) {
    Peer peer = connect();

    assertThat(peer.say(request(1, tlvs))).containsExactly(response(1, 1, "0002 0004 000493e0"));
    assertThat(peer.state()).isEqualTo(OPEN);
  }

  @Test
  void anUnknownRequestIsDsotypeni() {
    assertThat(connect().say(request(1, "0040 0000")))
        .containsExactly(response(1, 11, "0002 0004 0036ee80"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0002 0000 0001 0000 0000 0000 'local' 00 0001 0001",
        "0000 3000" + NO_RECORDS + "f901 0005 02 00000003",
        "0000 3000" + NO_RECORDS + "f907 0000",
        "0002 3000" + NO_RECORDS + "f902 0005 01 00000003",
        "0002 3000" + NO_RECORDS + "f908 0000",
        "0002 3000" + NO_RECORDS + "f903 0000 f904 0005 01 00000003",
        "0000 3000" + NO_RECORDS + "f903 0000",
        "0000 3000" + NO_RECORDS + "f903 0000 f904 0005 01 00000003 f904 0005 02 00000003",
        "0000 3000" + NO_RECORDS + "f902 0001 01",
        "0000 3000" + NO_RECORDS + "f900 0005 01 00000003",
        "0000 3000" + NO_RECORDS + "f90a 0005 01 00000003",
        "0000 3000" + NO_RECORDS + "f904 0005 01 00000003",
        "0000 3000" + NO_RECORDS + "f906 0006 14e9 c0a80714",
        "0000 3000" + NO_RECORDS + "f90b 0005 18 c0a80700"
      })
  void plainDnsAndMisusedTlvsAbort(String message) {
    Peer peer = subscriber();

    assertThat(peer.say(message)).isEmpty();
    assertThat(peer.state()).isEqualTo(ABORTED);
  }

  @Test
  void aCongestedConnectionDropsPacketsAndDelaysNoOther() {
    Peer stalled = subscriber();
    Peer other = otherSubscriber();
    stalled.stall(true);
    for (int i = 0; i < 5000; i++) {
      attic.deliver(DEVICE, bytes(RESPONSE));
    }

    assertThat(other.take()).hasSize(5000);
    assertThat(stalled.queuedBytes()).isBetween(32_000, 33_000);
    assertThat(counters()).containsEntry("dropped_congested", 5000L - stalled.take().size());
    attic.deliver(DEVICE, bytes(RESPONSE));
    assertThat(stalled.takeHex()).containsExactly(FORWARDED);
  }

  @Test
  void damagedMessagesNeverThrowNorLeaveAnythingBehind() {
    Random random = new Random(1917);
    List<String> sound =
        List.of(
            request(2, "f901 0005 02 00000003"), request(3, "f907 0000"), encapsulated(RESPONSE));
    for (int i = 0; i < 3000; i++) {
      byte[] message = bytes(sound.get(i % sound.size()));
      message[random.nextInt(message.length)] = (byte) random.nextInt(256);
      Peer peer = subscriber();
      peer.handler.received(message);
      peer.handler.closed("done");
    }
    // The virtual link delivers what was sent by timers of its own.
    clock.advance(0);

    assertThat(attic.trafficNeeded()).isFalse();
    assertThat(clock.pendingTimers()).isZero();
  }
}
