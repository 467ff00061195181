package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.zone.Answer;
import org.lanspan.proxy.internal.cache.RecentNameChanges;

/** When a query is answered (RFC 8766 §5.6). */
class AggregationTest extends ProxyFixture {
  private static final String BROWSE = "_ipp._tcp.svc.test PTR";

  @Test
  void aUniqueRecordIsAnsweredAtTheFirstResponse() {
    Pending query = ask("a.host.test A");
    hearAfter(15, "a.local. 120 A 192.168.7.20");
    assertThat(query.records()).containsExactly("a.host.test. 10 A 192.168.7.20");
    assertThat(query.tookMillis).isEqualTo(15);
  }

  @Test
  void aCachedRecordIsAnsweredWithoutAsking() {
    hear(printer("a", "192.168.7.20"));
    assertThat(ask("a._ipp._tcp.svc.test SRV").answer).isInstanceOf(Answer.Found.class);
    assertThat(questionsWithin(600_000)).isEmpty();
  }

  @Test
  void silenceGivesNoDataAfterSixSecondsAndThreeQueries() {
    Pending query = ask("a._ipp._tcp.svc.test SRV");
    assertThat(query.noData().notable()).isTrue();
    assertThat(query.tookMillis).isEqualTo(6000);
    assertThat(questionsWithin(600_000)).hasSize(3).containsOnly("a._ipp._tcp.local. SRV");
    assertThat(counter("no_data")).isEqualTo(1);
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void anNsecGivesNoDataAtOnce() {
    Pending query = ask("a.host.test AAAA");
    hearAfter(5, "a.local. 120 NSEC a.local. A");
    assertThat(query.noData().notable()).isFalse();
    assertThat(query.tookMillis).isEqualTo(5);
  }

  @Test
  void aFirstBrowseGathersAllThatAnswerInTime() {
    Pending query = ask(BROWSE);
    for (int i = 0; i < 70; i++) {
      hearAfter(2, printer("p" + i, "192.168.7." + (i + 10)));
    }
    assertThat(query.records()).hasSize(70);
    assertThat(query.tookMillis).isEqualTo(200);
    assertThat(questionsWithin(10_000)).containsExactly("_ipp._tcp.local. PTR");
  }

  @Test
  void anOverheardAnnouncementDoesNotStandForTheWholeSet() {
    hear(printer("a", "192.168.7.20"));
    Pending query = ask(BROWSE);
    hearAfter(120, printer("b", "192.168.7.21"));
    assertThat(query.records()).hasSize(2);
  }

  @Test
  void aGatheredSetIsServedFromTheCacheForAMinute() {
    hear(printer("a", "192.168.7.20"));
    ask(BROWSE).await();
    questionsWithin(59_000);
    assertThat(ask(BROWSE).answer).isInstanceOf(Answer.Found.class);
    assertThat(questionsWithin(1000)).isEmpty();
    assertThat(ask(BROWSE).answer).isNull();
    assertThat(questionsWithin(1000)).containsExactly("_ipp._tcp.local. PTR");
  }

  @Test
  void aSetIsGatheredAgainOnceAMemberHasExpired() {
    hear(printer("a", "192.168.7.20") + printer("b", "192.168.7.21").replace("4500 PTR", "20 PTR"));
    ask(BROWSE).await();
    clock.advance(21_000);
    Pending query = ask(BROWSE);
    hearAfter(50, printer("b", "192.168.7.21"));
    assertThat(query.records()).hasSize(2);
  }

  @Test
  void slowDevicesAreGatheredFromTheFirstOfThem() {
    Pending query = ask(BROWSE);
    hearAfter(450, printer("a", "192.168.7.20"));
    hearAfter(150, printer("b", "192.168.7.21"));
    assertThat(query.records()).hasSize(2);
    assertThat(query.tookMillis).isEqualTo(650);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 90, 130, 179, 180, 400})
  void theQuickestAndTheSlowestDeviceAreGatheredHoweverLongARelayTakes(int relayMillis) {
    Pending query = ask(BROWSE);
    hearAfter(relayMillis + 20, printer("a", "192.168.7.20"));
    hearAfter(99, printer("b", "192.168.7.21"));
    assertThat(query.records()).hasSize(2);
  }

  @Test
  void gatheringCountsFromWhenTheBudgetLetsTheQuestionOut() {
    budgetWaitMillis = 500;
    hear(printer("a", "192.168.7.20"));
    Pending query = ask(BROWSE);
    hearAfter(600, printer("b", "192.168.7.21"));
    assertThat(query.records()).hasSize(2);
    assertThat(query.tookMillis).isEqualTo(700);
  }

  @Test
  void withoutBudgetTheCacheAnswersAfterASecondAndIsNotTakenForWhole() {
    budgetWaitMillis = 60_000;
    hear(printer("a", "192.168.7.20"));
    Pending query = ask(BROWSE);
    assertThat(query.found().current().getAsBoolean()).isFalse();
    assertThat(query.tookMillis).isEqualTo(1000);
  }

  @Test
  void aQuestionThatNeverWentOutIsNotDenied() {
    budgetWaitMillis = 60_000;
    Pending query = ask("a.host.test A");
    assertThat(query.await()).isInstanceOf(Answer.Failed.class);
    assertThat(query.tookMillis).isEqualTo(6000);
    assertThat(counter("failed")).isEqualTo(1);
  }

  @Test
  void withoutGatheringTheFirstResponseAnswers() {
    zone.configure(settings(0, true, false, false));
    Pending query = ask(BROWSE);
    hearAfter(30, printer("a", "192.168.7.20"));
    assertThat(query.records()).hasSize(1);
    assertThat(query.tookMillis).isEqualTo(30);
    questionsWithin(90_000);
    assertThat(ask(BROWSE).answer).isInstanceOf(Answer.Found.class);
    assertThat(questionsWithin(1000)).isEmpty();
  }

  @Test
  void queriesForOneQuestionShareItsPacketsAndItsGathering() {
    Pending first = ask(BROWSE);
    hearAfter(50, printer("a", "192.168.7.20"));
    Pending second = ask("_IPP._tcp.svc.test PTR");
    assertThat(second.records())
        .containsExactly("_IPP._tcp.svc.test. 10 PTR a._ipp._tcp.svc.test.");
    assertThat(first.tookMillis).isEqualTo(200);
    assertThat(second.tookMillis).isEqualTo(150);
    assertThat(questionsWithin(10_000)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"AAAA", "HTTPS"})
  void aHostThatSendsNoNsecIsFoundToLackATypeWithinHalfASecond(String type) {
    Pending query = ask("a.host.test " + type);
    assertThat(questionsWithin(10)).contains("a.local. " + type, "a.local. A");
    hear("a.local. 120 A 192.168.7.20");
    query.noData();
    assertThat(query.tookMillis).isEqualTo(300);
    assertThat(ask("a.host.test " + type).answer).isInstanceOf(Answer.NoData.class);
    assertThat(questionsWithin(10_000)).isEmpty();
  }

  @Test
  void aTypeFoundLackingIsServedAsSoonAsItIsAnnounced() {
    hear("a.local. 120 A 192.168.7.20");
    ask("a.host.test AAAA").noData();
    hear("a.local. 120 AAAA fd00:7::20");
    assertThat(ask("a.host.test AAAA").records()).hasSize(1);
  }

  @Test
  void aLinkLocalAddressDoesNotCutShortTheWaitForAnIpv4One() {
    hear("a.local. 120 AAAA fe80::20");
    Pending query = ask("a.host.test A");
    hearAfter(1100, "a.local. 120 A 192.168.7.20");
    assertThat(query.records()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "_tcp.svc.test A",
        "_UDP.svc.test PTR",
        "_ipp._tcp.svc.test A",
        "_ipp._tcp.svc.test AAAA",
        "_sub._ipp._tcp.svc.test PTR",
        "_dns-sd._udp.svc.test PTR",
        "a._ipp._tcp.svc.test A",
        "a._odd._proto.svc.test A",
        "a.host.test NSEC3",
        "a.host.test DNSKEY",
        "20.7.168.192.in-addr.arpa A",
        "020.7.168.192.in-addr.arpa PTR",
        "x.20.7.168.192.in-addr.arpa PTR",
        "0.0.0.0.0.0.0.0.0.7.0.0.0.0.0.d.f.ip6.arpa PTR"
      })
  void whatNoDeviceCouldAnswerGetsNoDataWithoutMulticast(String question) {
    assertThat(ask(question).answer).isInstanceOf(Answer.NoData.class);
    assertThat(questionsWithin(10_000)).isEmpty();
  }

  @Test
  void aCancelledQueryLeavesNothingBehind() {
    Pending query = ask(BROWSE);
    questionsWithin(10);
    query.handle.cancel();
    assertThat(questionsWithin(600_000)).isEmpty();
    assertThat(query.answer).isNull();
    assertThat(clock.pendingTimers()).isZero();
    assertThat(zone.status().get(0).gauges()).containsEntry("waiting_queries", 0L);
  }

  @Test
  void aWaitingQuerySurvivesTheReplacementOfTheQuerier() {
    Pending query = ask("a.host.test A");
    stopMdns();
    clock.advance(1500);
    startMdns();
    assertThat(questionsWithin(10)).contains("a.local. A");
    hear("a.local. 120 A 192.168.7.20");
    assertThat(query.records()).hasSize(1);
  }

  @Test
  void withoutAQuerierAQueryFailsAfterTwoSeconds() {
    stopMdns();
    Pending query = ask("a.host.test A");
    assertThat(query.await()).isInstanceOf(Answer.Failed.class);
    assertThat(query.tookMillis).isEqualTo(2000);
  }

  @Test
  void aLinkThatGoesDownFailsItsQueriesWithTheReason() {
    Pending query = ask("20.7.168.192.in-addr.arpa PTR");
    link.become(new LinkState.Down("eth1 is gone"));
    Answer failed = new Answer.Failed("the link is down: eth1 is gone");
    assertThat(query.answer).isEqualTo(failed);
    assertThat(ask("20.7.168.192.in-addr.arpa PTR").answer).isEqualTo(failed);
  }

  @Test
  void aFloodOfQuestionsIsRefusedAtOnceAndAnotherClientIsServed() {
    Pending last = null;
    for (int i = 0; i < 20_480; i++) {
      last = ask("n" + i + "._ipp._tcp.svc.test SRV");
    }
    assertThat(last.answer).isInstanceOf(Answer.Failed.class);
    assertThat(zone.status().get(0).gauges()).containsEntry("waiting_queries", 2048L);
    assertThat(counter("failed")).isEqualTo(9 * 2048);
    Pending other = ask("a.host.test A", FAR);
    hearAfter(5, "a.local. 120 A 198.51.100.1");
    assertThat(other.records()).hasSize(1);
  }

  @Test
  void anAnswerMayBeReusedUntilOneOfItsNamesChanges() {
    hear("a.local. 120 A 192.168.7.20");
    Answer.Found found = ask("a.host.test A").found();
    hearAfter(5000, "a.local. 120 A 192.168.7.20");
    for (int i = 0; i < RecentNameChanges.REMEMBERED; i++) {
      hear(printer("p" + i, "192.168.7.21"));
      assertThat(found.current().getAsBoolean()).isTrue();
    }
    hear("a.local. 120 A 192.168.7.21");
    assertThat(found.current().getAsBoolean()).isFalse();
  }

  @Test
  void anAnswerIsNotReusedAfterMoreChangesThanAreRemembered() {
    hear("a.local. 120 A 192.168.7.20");
    Answer.Found found = ask("a.host.test A").found();
    hear("a.local. 120 A 192.168.7.21");
    hearEach(RecentNameChanges.REMEMBERED, "p#.local. 120 A 192.168.7.22");

    assertThat(found.current().getAsBoolean()).isFalse();
  }

  @Test
  void anAnswerIsReusedForJustAsLongAsItsTtlIsRight() {
    hear("a.local. 12 A 192.168.7.20");
    Pending given = ask("a.host.test A");
    for (int at = 100; at < 12_000; at += 100) {
      clock.advance(100);
      Pending fresh = ask("a.host.test A");
      long ttl = Math.min(10, (12_000 - at + 999) / 1000);
      assertThat(fresh.records()).containsExactly("a.host.test. " + ttl + " A 192.168.7.20");
      boolean same = fresh.records().equals(given.records());
      assertThat(given.found().current().getAsBoolean()).as("at %d", at).isEqualTo(same);
      given = same ? given : fresh;
    }
    clock.advance(100);
    assertThat(given.found().current().getAsBoolean()).isFalse();
  }
}
