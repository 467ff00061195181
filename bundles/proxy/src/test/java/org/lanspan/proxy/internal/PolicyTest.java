package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Rules;
import org.lanspan.api.policy.Share;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Client;
import org.lanspan.proxy.internal.link.SharedTypeBrowser;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** The link is visible to lan, and its printers whose names start with "pub" to guests. */
class PolicyTest extends ProxyFixture {
  private static final Client GUEST = new Client(Addresses.parse("192.168.3.9"), true);
  private static final String BROWSE = "_ipp._tcp.svc.test PTR";
  private static final String EVERYTHING =
      printer("pub", "192.168.7.20")
          + printer("secret", "192.168.7.21")
          + """
          _x._sub._ipp._tcp.local. 4500 PTR pub._ipp._tcp.local.
          _x._sub._ipp._tcp.local. 4500 PTR secret._ipp._tcp.local.
          _ssh._tcp.local. 4500 PTR pub._ssh._tcp.local.
          pub._ssh._tcp.local. 120 SRV 0 0 22 pub.local.
          _services._dns-sd._udp.local. 4500 PTR _ipp._tcp.local.
          _services._dns-sd._udp.local. 4500 PTR _ssh._tcp.local.
          20.7.168.192.in-addr.arpa. 120 PTR pub.local.
          21.7.168.192.in-addr.arpa. 120 PTR secret.local.
          """;

  PolicyTest() {
    zone.setVisibleTo(Audience.parse(List.of("lan")));
    share("pub*", "_ipp._tcp.local");
  }

  @Test
  void aClientThatNoRuleNamesIsNotAdmitted() {
    assertThat(List.of(NEAR, GUEST, FAR)).map(zone::admits).containsExactly(true, true, false);
  }

  @ParameterizedTest
  @CsvSource({
    "_ipp._tcp.svc.test PTR, 2, 1",
    "_ipp._tcp.svc.test ANY, 2, 1",
    "_ipp._tcp.host.test PTR, 2, 1",
    "_x._sub._ipp._tcp.svc.test PTR, 2, 1",
    "_services._dns-sd._udp.svc.test PTR, 2, 1",
    "_ssh._tcp.svc.test PTR, 1, 0",
    "pub._ssh._tcp.svc.test SRV, 1, 0",
    "pub._ipp._tcp.svc.test SRV, 1, 1",
    "secret._ipp._tcp.svc.test SRV, 1, 0",
    "secret._ipp._tcp.svc.test TXT, 1, 0",
    "secret._ipp._tcp.svc.test ANY, 2, 0",
    "secret._ipp._tcp.svc.test NSEC, 1, 0",
    "pub.host.test A, 1, 1",
    "secret.host.test A, 1, 0",
    "secret.svc.test ANY, 1, 0",
    "20.7.168.192.in-addr.arpa PTR, 1, 1",
    "21.7.168.192.in-addr.arpa PTR, 1, 0"
  })
  void aGuestSeesTheSharedServiceAndItsHostByEveryRouteAndNothingElse(
      String question, int forLan, int forGuest) {
    hear(EVERYTHING);
    assertThat(ask(question, NEAR).records()).hasSize(forLan);
    Pending query = ask(question, GUEST);
    if (forGuest == 0) {
      query.noData();
    } else {
      assertThat(query.records()).hasSize(forGuest);
      assertThat(query.records() + " " + query.additionals()).doesNotContain("secret", "_ssh");
    }
    assertThat(watch(question, GUEST).now()).hasSize(forGuest);
  }

  @ParameterizedTest
  @CsvSource({
    "secret.host.test A, none.host.test A",
    "secret.host.test AAAA, none.host.test AAAA",
    "secret._ipp._tcp.svc.test SRV, none._ipp._tcp.svc.test SRV",
    "21.7.168.192.in-addr.arpa PTR, 22.7.168.192.in-addr.arpa PTR"
  })
  void whatIsHiddenCannotBeToldFromWhatDoesNotExist(String hidden, String absent) {
    hear(EVERYTHING);
    ask(hidden, NEAR).await();
    Pending first = ask(hidden, GUEST);
    Pending second = ask(absent, GUEST);
    assertThat(first.noData()).isEqualTo(second.noData());
    assertThat(first.tookMillis).isEqualTo(second.tookMillis);
  }

  @Test
  void aGuestCannotMakeTheLinkAskForAHiddenService() {
    ask("_ssh._tcp.svc.test PTR", GUEST);
    watch("secret._ipp._tcp.svc.test SRV", GUEST);
    assertThat(questionsWithin(10_000)).isEmpty();
  }

  @Test
  void aSavedHostNameWorksBeforeAnybodyHasBrowsed() {
    Pending query = ask("pub.host.test A", GUEST);
    assertThat(questionsWithin(50)).containsExactly("_ipp._tcp.local. PTR");
    hear(printer("pub", "192.168.7.20"));
    assertThat(query.records()).containsExactly("pub.host.test. 10 A 192.168.7.20");
    assertThat(query.tookMillis).isEqualTo(50);
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void aSavedHostNameIsFoundThoughItsSrvHasExpired(boolean suppressUnusable) {
    zone.configure(settings(200, suppressUnusable, false, false));
    hear(printer("pub", "192.168.7.20"));
    clock.advance(300_000);
    Pending query = ask("pub.host.test A", GUEST);

    assertThat(questionsWithin(50)).contains("pub._ipp._tcp.local. SRV");
    hear(printer("pub", "192.168.7.20"));
    assertThat(query.records()).hasSize(1);
  }

  @Test
  void ofTenTimesTheTypesOnlySomeAreBrowsedAndAnotherOpensItsHostWhenAClientBrowsesIt() {
    share("pub*");
    Pending first = ask("pub.host.test A", GUEST);
    for (int type = 10 * SharedTypeBrowser.MAX_TYPES; type > 0; type--) {
      hear("_services._dns-sd._udp.local. 4500 PTR _t%03d._tcp.local.".formatted(type));
    }
    first.noData();

    assertThat(questionsWithin(10_000).stream().distinct())
        .filteredOn(question -> question.startsWith("_t"))
        .hasSize(SharedTypeBrowser.MAX_TYPES);
    Pending browse = ask(BROWSE, GUEST);
    hearAfter(20, printer("pub", "192.168.7.20"));
    assertThat(browse.records()).hasSize(1);
    assertThat(ask("pub.host.test A", GUEST).answer).isInstanceOf(Answer.Found.class);
  }

  @ParameterizedTest
  @CsvSource({"1", "2", "3"})
  void anAnswerThatMayBeReusedIsTheOneThatWouldBeGiven(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> lines = EVERYTHING.lines().toList();
    List<String> questions =
        List.of(
            BROWSE,
            "_services._dns-sd._udp.svc.test PTR",
            "pub._ipp._tcp.svc.test SRV",
            "pub._ipp._tcp.svc.test TXT",
            "pub.host.test A",
            "20.7.168.192.in-addr.arpa PTR");
    int reused = 0;
    for (int round = 0; round < 200; round++) {
      hear(EVERYTHING);
      String question = questions.get(random.nextInt(questions.size()));
      Client client = random.nextBoolean() ? NEAR : GUEST;
      Pending before = ask(question, client);
      Answer.Found found = before.found();
      String line = lines.get(random.nextInt(lines.size()));
      hear(
          random.nextBoolean()
              ? line.replaceFirst(" (120|4500) ", " 0 ")
              : line.replace("7.2", "7.3").replace("631", "632").replace("print", "other"));
      clock.advance(1000);
      if (found.current().getAsBoolean()) {
        reused++;
        Pending after = ask(question, client);
        assertThat(after.records()).as(line).isEqualTo(before.records());
        assertThat(after.additionals()).as(line).isEqualTo(before.additionals());
      }
    }
    assertThat(reused).isBetween(50, 190);
  }

  @Test
  void withEveryTypeSharedTheTypesAreListedFirst() {
    share("pub*");
    Pending query = ask("pub.host.test A", GUEST);
    hearAfter(50, "_services._dns-sd._udp.local. 4500 PTR _ipp._tcp.local.");
    assertThat(questionsWithin(200)).endsWith("_ipp._tcp.local. PTR");
    hear(printer("pub", "192.168.7.20"));
    assertThat(query.records()).hasSize(1);
  }

  @Test
  void aHostStaysVisibleWhenItsSrvExpiresAndGoesWithItsService() {
    hear(printer("pub", "192.168.7.20"));
    Following host = watch("pub.host.test A", GUEST);
    for (int minute = 0; minute < 5; minute++) {
      hearAfter(60_000, "pub.local. 120 A 192.168.7.20");
    }
    assertThat(host.sets).hasSize(1).noneMatch(List::isEmpty);
    hear("_ipp._tcp.local. 0 PTR pub._ipp._tcp.local.");
    clock.advance(1000);
    assertThat(host.now()).isEmpty();
  }

  @Test
  void aChangeOfRulesReachesWatchesWaitingQueriesAndPreparedAnswers() {
    hear(EVERYTHING);
    Following watch = watch(BROWSE, GUEST);
    Answer.Found prepared = ask("pub._ipp._tcp.svc.test SRV", GUEST).found();
    Pending waiting = ask("pub2._ipp._tcp.svc.test TXT", GUEST);
    share("secret", "_ipp._tcp.local");
    assertThat(watch.now())
        .containsExactly("_ipp._tcp.svc.test. 4500 PTR secret._ipp._tcp.svc.test.");
    assertThat(prepared.current().getAsBoolean()).isFalse();
    assertThat(waiting.answer).isInstanceOf(Answer.NoData.class);
  }

  @Test
  void aSubscriptionToAHostOutlastsTheRecordsOfItsService() {
    hear(printer("pub", "192.168.7.20"));
    Following host = watch("pub.host.test A", GUEST);
    for (int minute = 0; minute < 180; minute++) {
      boolean browsed = questionsWithin(60_000).contains("_ipp._tcp.local. PTR");
      hear(browsed ? printer("pub", "192.168.7.20") : "pub.local. 120 A 192.168.7.20");
    }
    assertThat(host.sets).hasSize(1).noneMatch(List::isEmpty);
    host.handle.cancel();
    questionsWithin(10_000);
    assertThat(questionsWithin(3_600_000)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "pub2._ipp._tcp.local, secret._ipp._tcp.local, pub2._ipp._tcp.svc.test SRV",
    "pub.local, secret._ipp._tcp.local, pub.host.test TXT",
    "pub.local, _ssh._tcp.local, pub.host.test PTR"
  })
  void anAliasDoesNotLeadAGuestToAHiddenService(String alias, String target, String question) {
    hear(EVERYTHING + alias + ". 120 CNAME " + target + ".");
    assertThat(ask(question, NEAR).records()).hasSize(2);
    ask(question, GUEST).noData();
    assertThat(watch(question, GUEST).now()).isEmpty();
  }

  private void share(String pattern, String... types) {
    List<Name> typeNames = List.of(types).stream().map(Names::parse).toList();
    zone.setRules(
        new Rules(
            Map.of(
                "lan", List.of(Prefix.parse("192.168.1.0/24")),
                "guest", List.of(Prefix.parse("192.168.3.0/24"))),
            List.of(
                new Share(
                    "s", "iot", Audience.parse(List.of("guest")), typeNames, List.of(pattern)))));
  }
}
