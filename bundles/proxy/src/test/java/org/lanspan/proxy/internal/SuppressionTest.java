package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Answer;
import org.lanspan.proxy.internal.querying.FollowUpQueries;

/** Records that a client could not use are left out (RFC 8766 §5.5.2). */
class SuppressionTest extends ProxyFixture {
  private static final String BROWSE = "_ipp._tcp.svc.test PTR";
  private static final String A = "_ipp._tcp.svc.test. 10 PTR a._ipp._tcp.svc.test.";

  @ParameterizedTest
  @CsvSource({
    "169.254.1.1, false, false",
    "fe80::1, false, false",
    "0.0.0.0, false, false",
    "127.0.0.1, false, false",
    "224.0.0.1, false, false",
    "192.168.7.20, true, false",
    "10.1.1.1, true, false",
    "fd00:7::20, true, false",
    "198.51.100.1, true, true",
    "2001:db8::1, true, true"
  })
  void anAddressAndAllThatRestsOnItIsShownOnlyWhereItWorks(
      String address, boolean near, boolean far) {
    hear(printer("a", address));
    String host = "a.host.test " + (address.contains(":") ? "AAAA" : "A");
    for (String question : List.of(host, "a._ipp._tcp.svc.test SRV", BROWSE)) {
      assertThat(ask(question, NEAR).await() instanceof Answer.Found).as(question).isEqualTo(near);
      assertThat(ask(question, FAR).await() instanceof Answer.Found).as(question).isEqualTo(far);
    }
  }

  @Test
  void aLoopbackAddressIsUsableOnTheLoopbackLink() {
    link.become(up(1, "127.0.0.0/8"));
    hear(printer("a", "127.0.0.1"));
    assertThat(ask(BROWSE).records()).containsExactly(A);
  }

  @Test
  void onlyUsableAddressesAreGivenAsAdditionals() {
    hear(printer("a", "192.168.7.20", "fe80::20", "2001:db8::20"));
    assertThat(ask("a._ipp._tcp.svc.test SRV", FAR).additionals())
        .containsExactly("a.host.test. 10 AAAA 2001:db8:0:0:0:0:0:20");
  }

  @Test
  void suppressionCanBeTurnedOff() {
    zone.configure(settings(200, false, false, false));
    hear(printer("a", "169.254.1.1"));
    assertThat(ask(BROWSE, FAR).additionals()).contains("a.host.test. 10 A 169.254.1.1");
  }

  @Test
  void theOperatorIsToldWhyAServiceIsHiddenUntilItIsShown() {
    hear(printer("a", "192.168.7.20") + printer("b", "fe80::21"));
    assertThat(ask(BROWSE).records()).containsExactly(A);
    assertThat(zone.status())
        .contains(
            StatusItem.of("hidden", "b._ipp._tcp.local on iot")
                .fact("reason", "b.local has only link-local addresses")
                .build());
    assertThat(ask("b._ipp._tcp.svc.test SRV").noData())
        .isEqualTo(new Answer.NoData("b.local has only link-local addresses", true));
    hear("b.local. 120 A 192.168.7.21");
    assertThat(ask(BROWSE).records()).hasSize(2);
    assertThat(zone.status()).extracting(StatusItem::kind).containsExactly("zone");
  }

  @Test
  void aLinkLocalHostDelaysOnlyTheFirstBrowse() {
    hear(printer("a", "192.168.7.20") + printer("b", "fe80::21"));
    Pending first = ask(BROWSE);
    first.await();
    assertThat(first.tookMillis).isEqualTo(FollowUpQueries.PATIENCE_MILLIS);
    for (int poll = 0; poll < 10; poll++) {
      assertThat(ask(BROWSE).answer).isInstanceOf(Answer.Found.class);
      clock.advance(5000);
    }
    assertThat(questionsWithin(0)).filteredOn("b.local. A"::equals).hasSize(6);
  }

  @Test
  void aBareAnswerIsFollowedToItsSrvAndAddress() {
    Pending query = ask(BROWSE);
    hearAfter(20, "_ipp._tcp.local. 4500 PTR a._ipp._tcp.local.");
    assertThat(questionsWithin(0)).endsWith("a._ipp._tcp.local. SRV");
    hearAfter(170, "a._ipp._tcp.local. 120 SRV 0 0 631 a.local.");
    assertThat(questionsWithin(20)).containsExactlyInAnyOrder("a.local. A", "a.local. AAAA");
    hear("a.local. 120 A 192.168.7.20");
    assertThat(query.records()).containsExactly(A);
    assertThat(query.tookMillis).isEqualTo(210);
    assertThat(questionsWithin(60_000)).isEmpty();
  }

  @Test
  void anSrvThatHasExpiredIsAskedForWhileTheSetIsGathered() {
    hear(printer("a", "192.168.7.20"));
    clock.advance(300_000);
    Pending query = ask(BROWSE);
    assertThat(questionsWithin(0)).contains("a._ipp._tcp.local. SRV");
    hearAfter(10, printer("a", "192.168.7.20"));
    assertThat(query.records()).containsExactly(A);
    assertThat(query.tookMillis).isEqualTo(200);
  }

  @Test
  void aDeviceThatWasUnpluggedIsLeftOutAndThenForgotten() {
    hear(printer("gone", "192.168.7.21"));
    hearAfter(300_000, printer("a", "192.168.7.20"));
    assertThat(ask(BROWSE).records()).containsExactly(A);
    hearAfter(8000, printer("a", "192.168.7.20"));
    clock.advance(30_000);
    assertThat(engine.querier().all())
        .noneMatch(cached -> cached.record().rdataToString().startsWith("gone."));
  }

  @Test
  void anSrvWaitsForAnAddressWhoseFirstQueryWasLost() {
    hear("a._ipp._tcp.local. 120 SRV 0 0 631 a.local.");
    Pending query = ask("a._ipp._tcp.svc.test SRV");
    hearAfter(1050, "a.local. 120 A 192.168.7.20");
    assertThat(query.additionals()).containsExactly("a.host.test. 10 A 192.168.7.20");
  }

  @ParameterizedTest
  @CsvSource({"3, 7000", "4, 15000", "5, 31000"})
  void aHostWhoseQueriesWereLostIsShownAtTheFirstThatIsNot(int lost, long nextQueryAt) {
    hear(printer("a", "fe80::20"));
    Following watch = watch(BROWSE);
    assertThat(questionsWithin(nextQueryAt - 1)).filteredOn("a.local. A"::equals).hasSize(lost);
    assertThat(questionsWithin(1)).contains("a.local. A");
    hear("a.local. 120 A 192.168.7.20");

    assertThat(watch.now()).hasSize(1);
    assertThat(ask(BROWSE).records()).containsExactly(A);
    assertThat(questionsWithin(60_000)).doesNotContain("a.local. A");
  }

  @Test
  void anSrvWhoseHostIsNotOnTheLinkIsShown() {
    hear("a._ipp._tcp.local. 120 SRV 0 0 631 print.example.com.");
    assertThat(ask("a._ipp._tcp.svc.test SRV", FAR).records())
        .containsExactly("a._ipp._tcp.svc.test. 10 SRV 0 0 631 print.example.com.");
  }

  @Test
  void anSrvIsJudgedThroughAnAlias() {
    hear(
        """
        a._ipp._tcp.local. 120 SRV 0 0 631 alias.local.
        alias.local. 120 CNAME a.local.
        a.local. 120 A 192.168.7.20
        """);
    assertThat(ask("a._ipp._tcp.svc.test SRV", NEAR).records()).hasSize(1);
    assertThat(ask("a._ipp._tcp.svc.test SRV", FAR).noData().reason())
        .isEqualTo("a.local has only private addresses");
  }
}
