package org.lanspan.relay.client.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.testkit.DsoText.request;
import static org.lanspan.testkit.DsoText.response;
import static org.lanspan.testkit.DsoText.unidirectional;
import static org.lanspan.testkit.RecordingStream.State.ABORTED;
import static org.lanspan.testkit.RecordingStream.State.CLOSED;
import static org.lanspan.testkit.RecordingStream.State.OPEN;
import static org.lanspan.testkit.WireText.bytes;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.net.Family;

class RelayConnectionTest extends RelayClientFixture {
  @Test
  void beginsWithAKeepaliveAndALinkStateRequest() {
    latest().handler().opened();
    assertThat(sent()).containsExactly(request(1, KEEPALIVE));

    relaySends(response(1, 0, KEEPALIVE));
    assertThat(sent()).containsExactly(request(2, "f907 0000"));
    assertThat(whyDown()).isEqualTo("connecting to relay 192.0.2.2:1917");
  }

  @Test
  void theLinksOfOneRelayShareAConnectionUntilTheLastLeaves() {
    accept(UP4, unidirectional("f900 0005 01 00000004"));
    RelayedLink cellar = relays.open("cellar", TARGET, 4);
    assertThat(cellar.state()).isInstanceOf(LinkState.Up.class);
    assertThat(attempts).hasSize(1);

    relays.close(link);
    assertThat(latest().stream().state()).isEqualTo(OPEN);
    relays.close(cellar);
    assertThat(latest().stream().state()).isEqualTo(CLOSED);
    assertThat(clock.pendingTimers()).isZero();
    assertThat(relays.status()).isEmpty();
  }

  @Test
  void oneRemoteLinkCannotBeTwoLocalOnes() {
    accept(UP4);
    RelayedLink loft = relays.open("loft", TARGET, 3);
    loft.attach(state -> {}).needTraffic(true);

    assertThat(pass(60_000)).isEmpty();
    assertThat(loft.status().facts()).containsEntry("state", "down");
    assertThat(loft.status().problems()).containsExactly("link 'attic' has this relay and id");
    relays.close(loft);
    relaySends(DOWN4);
    assertThat(whyDown()).endsWith("does not offer the link");
  }

  @Test
  void twoLinksMaySwapTheirIdsOneAfterTheOther() {
    RelayedLink cellar = relays.open("cellar", TARGET, 4);
    accept(UP4, unidirectional("f900 0005 01 00000004"));

    relays.close(link);
    RelayedLink newAttic = relays.open("attic", TARGET, 4);
    newAttic.attach(state -> {}).needTraffic(true);
    clock.advance(0);
    relays.close(cellar);
    RelayedLink newCellar = relays.open("cellar", TARGET, 3);

    assertThat(pass(1)).containsExactly(request(3, "f901 0005 01 00000004"));
    assertThat(newAttic.state()).isInstanceOf(LinkState.Up.class);
    assertThat(newCellar.state()).isInstanceOf(LinkState.Up.class);
  }

  @Test
  void aLinkIsConnectingUntilTheRelayFirstListsIt() {
    assertThat(link.status().facts()).containsEntry("state", "connecting");
    accept();
    assertThat(link.status().facts()).containsEntry("state", "connecting");
    relaySends(UP4);
    assertThat(link.status().facts()).containsEntry("state", "up");
    relaySends(DOWN4);
    assertThat(link.status().facts()).containsEntry("state", "down");
  }

  @Test
  void aLinkIsNoLongerConnectingOnceAnAttemptHasFailedOrItIsRefused() {
    failAndWait();
    assertThat(link.status().facts()).containsEntry("state", "down");
    accept();
    pass(RelayedLink.ASK_WHY_MILLIS);
    relaySends(response(3, 5, ""));
    assertThat(link.status().facts()).containsEntry("state", "down");
  }

  @Test
  void anAttemptThatHungIsFollowedByTheNextAtOnce() {
    for (int i = 0; i < 8; i++) {
      clock.advance(10_000);
      latest().handler().closed("the peer was too slow");
      assertThat(awaitAttempt()).isZero();
    }
  }

  @Test
  void anIdleSessionIsKeptAlive() {
    accept(UP4);

    assertThat(pass(300_000)).isEmpty();
    assertThat(attempts).hasSize(1);
    assertThat(latest().stream().state()).isEqualTo(OPEN);
  }

  @Test
  void aSilentCutIsFoundByTheKeepalive() {
    accept(UP4);
    clock.advance(14_000);

    assertThat(whyDown()).isEqualTo("relay 192.0.2.2:1917: the server did not respond");
    assertThat(relays.status().get(0).problems()).containsExactly("the server did not respond");
  }

  @Test
  void aSilentCutIsFoundBeforeAQueryWouldCountAsUnanswered() {
    accept(UP4);
    var attachment = link.attach(state -> {});
    attachment.needTraffic(true);
    relaySends(response(3, 0, ""));
    attachment.multicast(Family.IPV4, bytes(QUERY));
    clock.advance(5000);

    assertThat(whyDown()).endsWith("did not respond");
  }

  @Test
  void backOffStaysWithinFiveSecondsUntilTheOutageIsLong() {
    assertThat(failAndWait()).isBetween(150L, 250L);
    assertThat(failAndWait()).isBetween(350L, 500L);
    while (clock.now() < ReconnectBackoff.LONG_OUTAGE_MILLIS) {
      assertThat(failAndWait()).isBetween(750L, 5000L);
    }
    for (int i = 0; i < 5; i++) {
      failAndWait();
    }
    assertThat(failAndWait()).isBetween(22_500L, 30_000L);
  }

  @Test
  void onlyASessionThatLastedResetsTheBackOff() {
    for (int i = 0; i < 6; i++) {
      accept(UP4);
      failAndWait();
    }
    accept(UP4);
    assertThat(failAndWait()).isGreaterThan(3000);

    accept(UP4);
    pass(10_000);
    assertThat(failAndWait()).isLessThanOrEqualTo(250);
  }

  @Test
  void aRetryDelayIsHonoured() {
    accept(UP4);
    relaySends(unidirectional("0002 0004 0000ea60"));

    assertThat(latest().stream().state()).isEqualTo(CLOSED);
    assertThat(awaitAttempt()).isEqualTo(60_000);
  }

  @Test
  void aServerThatIsNoRelayIsLeftAloneForAsLongAsItSays() {
    latest().handler().opened();
    relaySends(response(1, 0, KEEPALIVE), response(2, 11, "0002 0004 0001d4c0"));

    assertThat(whyDown()).contains("it answered the Link State Request with");
    assertThat(awaitAttempt()).isEqualTo(120_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f903 0000 f904 0005 01 00000003",
        "f903 0000 f906 0006 14e9 c0a80714",
        "f903 0000 f906 0005 14e9 c0a807 f904 0005 01 00000003",
        "f903 0000 f906 0006 14e9 c0a80714 f906 0006 14e9 c0a80714 f904 0005 01 00000003",
        "f900 0005 01 00000003 f90b 0005 21 c0a80700",
        "f900 0005 01 00000003 f90b 0000",
        "f90a 0000",
        "f902 0005 01 00000003",
        "f904 0005 01 00000003"
      })
  void aMalformedOrMisusedTlvAbortsAndConnectsAgain(String tlvs) {
    accept(UP4);
    relaySends(unidirectional(tlvs));

    assertThat(latest().stream().state()).isEqualTo(ABORTED);
    assertThat(awaitAttempt()).isLessThanOrEqualTo(250);
  }

  @Test
  void whatIsKeptOfLinksThatAreNotConfiguredIsBounded() {
    accept();
    for (int id = 100; id < 100 + 10 * AvailableLinks.MAX_ENTRIES; id++) {
      relaySends(unidirectional("f900 0005 01 %08x".formatted(id)));
    }
    relaySends(UP4);

    assertThat(relays.status().get(0).counters()).containsEntry("ignored_links", 9 * 512L);
    assertThat(up().families()).containsExactly(Family.IPV4);
  }

  private long failAndWait() {
    latest().handler().closed("Connection refused");
    return awaitAttempt();
  }
}
