package org.lanspan.share.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.share.internal.route.ClientLink;
import org.lanspan.share.internal.source.SourceSearches;

/** A route's limits, each pushed to ten times its value. */
class ShareLimitsTest extends ShareFixture {
  private static final int ROGUE = 66;
  private static final int MAX_ADDRESSES = 16;
  private static final int MAX_WAITING = 128;
  private static final int MAX_TYPES = 256;

  @Test
  void aFloodOfServicesStaysWithinItsRoutesMemoryAndLeavesAnotherRouteItsOwn() {
    gateway.apply(share("iot", "guest"), share("lan", "guest"));
    startLaser();
    skip(5000);
    gateway.nodes.get(iot).engine.setCacheKb(65_536);
    long flood = 10 * ShareRoutes.MAX_BYTES / 3000; // Each takes more than that.
    for (int i = 0; i < flood; i++) {
      iot.say(ROGUE, "x" + i + "._ipp._tcp.local. 120 SRV 0 0 1 laser.local.");
    }
    clock.advance(1);

    assertThat(gauge("bytes"))
        .isBetween(ShareRoutes.MAX_BYTES / 2 - 4000, ShareRoutes.MAX_BYTES / 2);
    assertThat(counter("refused_services")).isEqualTo(flood + 1 - gauge("shared_services"));
    skip(MINUTE);
    String other = "M._ipp._tcp.local. 120 SRV 0 0 631 other.local.";
    lan.say(LASER, other, "M._ipp._tcp.local. 4500 TXT a=1", "other.local. 120 A 10.0.1.20");
    guest.ask(CLIENT, BROWSE);
    assertThat(saidWithin(1000)).containsAll(lent(PTR, SRV, TXT, ADDRESS, other));
  }

  @Test
  void aHostIsSharedWithOnlySomeOfItsAddresses() {
    for (int i = 0; i < 10 * MAX_ADDRESSES; i++) {
      iot.say(LASER, "laser.local. 120 A 10.0.2." + (i + 20));
    }
    iot.say(LASER, SRV, PTR);

    assertThat(saidWithin(1000))
        .containsAll(lent(SRV, PTR))
        .filteredOn(line -> line.contains(" A 10."))
        .hasSize(MAX_ADDRESSES);
  }

  @Test
  void oneClientsGuessesLeaveRoomForAnothers() {
    laserHasLongBeenOn();
    guess(10 * SourceSearches.MAX_GUESSES_PER_CLIENT, 1);

    assertThat(gauge("errands")).isEqualTo(SourceSearches.MAX_GUESSES_PER_CLIENT);
    assertThat(counter("refused_questions")).isEqualTo(9 * SourceSearches.MAX_GUESSES_PER_CLIENT);
    guest.ask(CLIENT, RESOLVE);
    assertThat(saidWithin(1000)).containsAll(lent(SRV, ADDRESS, DENIAL));
    clock.advance(40_000);
    assertThat(gauge("errands")).isZero();
  }

  @Test
  void manyClientsGuessesLeaveKnownServicesAnswered() {
    startLaser();
    skip(5 * MINUTE);
    guess(10 * SourceSearches.MAX_GUESSES, 40);
    assertThat(gauge("errands")).isEqualTo(SourceSearches.MAX_GUESSES);
    assertThat(counter("refused_questions")).isEqualTo(9 * SourceSearches.MAX_GUESSES);
    guest.ask(CLIENT, BROWSE);
    assertThat(saidWithin(1000)).isEqualTo(lent(PTR, SRV, TXT, ADDRESS, DENIAL));
  }

  @Test
  void aQuestionThatFindsNoPlaceToWaitCountsWhenItIsAskedAgain() {
    laserHasLongBeenOn();
    for (int i = 0; i < 10 * MAX_WAITING; i++) {
      guest.ask(ROGUE, "x" + i + "._ipp._tcp.local SRV");
    }
    guest.ask(CLIENT, RESOLVE);
    clock.advance(1);

    assertThat(counter("refused_questions")).isEqualTo(9 * MAX_WAITING + 1);
    assertThat(saidWithin(1000)).isEmpty();
    guest.ask(CLIENT, RESOLVE);
    assertThat(saidWithin(1000)).containsAll(lent(SRV, ADDRESS, DENIAL));
  }

  @ParameterizedTest
  @ValueSource(strings = {BROWSE, "none._ipp._tcp.local SRV"})
  void manyQuestionsCostTheSourceOneQueryASecond(String question) {
    laserHasLongBeenOn();
    keepAsking(question, 100, 30_000);
    clock.advance(30_000);

    assertThat(iot.asked(GATEWAY)).filteredOn(question::equals).hasSize(30);
  }

  @Test
  void aSurveyBrowsesOnlySomeTypesAndAClientFindsAnother() {
    gateway.apply(share("iot", "guest"));
    laser.publish(ADDRESS);
    laser.publish(SRV, TXT, PTR);
    skip(2 * HOUR);
    guest.ask(CLIENT, "_services._dns-sd._udp.local PTR");
    for (int type = 10 * MAX_TYPES; type > 0; type--) {
      iot.say(ROGUE, TYPE.replace("_ipp", "_t%03d".formatted(type)));
      clock.advance(1);
    }
    clock.advance(5000);

    assertThat(iot.asked(GATEWAY).stream().distinct())
        .filteredOn(question -> question.startsWith("_t"))
        .hasSize(MAX_TYPES);
    guest.ask(CLIENT, BROWSE);
    assertThat(saidWithin(1000)).containsAll(lent(PTR, SRV));
  }

  @Test
  void aBrowseThatComesAmongAFloodOfOthersStillFindsWhatItsClientLacks() {
    startLaser();
    skip(5 * MINUTE);
    for (int i = 0; i < 1000; i++) {
      guest.ask(i == 500 ? CLIENT : ROGUE, BROWSE, i == 500 ? new String[0] : new String[] {PTR});
    }
    assertThat(saidWithin(1200)).containsAll(lent(PTR, SRV, TXT, ADDRESS));
  }

  @Test
  void aNewRuleFollowsOnlyTheLatestBrowses() {
    gateway.apply();
    List<String> browses =
        IntStream.range(0, 10 * ClientLink.MAX_BROWSES)
            .mapToObj(i -> "_t" + i + "._tcp.local PTR")
            .toList();
    for (int i = 0; i < browses.size(); i++) {
      guest.ask(ROGUE + i % 40, browses.get(i));
    }
    skip(1000);
    gateway.apply(share("iot", "guest"));
    clock.advance(500);

    assertThat(iot.asked(GATEWAY))
        .filteredOn(question -> question.startsWith("_t"))
        .containsExactlyInAnyOrderElementsOf(
            browses.subList(9 * ClientLink.MAX_BROWSES, browses.size()));
  }

  @Test
  void ofAHundredConflictsTenAreShownAndAnotherServiceIsShared() {
    startLaser();
    ProbingDevice own = new ProbingDevice(guest, 30);
    for (int i = 0; i < 100; i++) {
      own.publish("x" + i + "._ipp._tcp.local. 120 SRV 0 0 1 own.local.");
      laser.publish("x" + i + "._ipp._tcp.local. 120 SRV 0 0 1 laser.local.");
    }

    assertThat(saidWithin(5000)).isEqualTo(lent(PTR, TYPE, SRV, TXT, ADDRESS, DENIAL));
    assertThat(gateway.status().problems()).hasSize(10);
    assertThat(gauge("yielded_services")).isEqualTo(100);
  }

  /** In bursts that all come before the first guess has ended. */
  private void guess(int names, int clients) {
    for (int i = 0; i < names; i++) {
      guest.ask(ROGUE + i % clients, "x" + i + "._ipp._tcp.local SRV");
      if ((i + 1) % (names / 10) == 0) {
        clock.advance(160);
      }
    }
  }

  private long counter(String key) {
    return gateway.status().counters().get(key);
  }

  private long gauge(String key) {
    return gateway.status().gauges().get(key);
  }
}
