package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lanspan.api.zone.Answer;
import org.lanspan.proxy.internal.link.ZoneCounters;
import org.lanspan.proxy.internal.oneshot.AnswerBuilder;
import org.lanspan.proxy.internal.oneshot.LongListQueryLimit;
import org.lanspan.proxy.internal.oneshot.OneShotQuery;
import org.lanspan.proxy.internal.querying.BackgroundQueries;
import org.lanspan.proxy.internal.querying.FollowUpQueries;
import org.lanspan.proxy.internal.querying.LinkQuestion;
import org.lanspan.proxy.internal.querying.RecordRefresher;

/** What a link's zones remember and put in an answer, each pushed to ten times its limit. */
class ProxyLimitsTest extends ProxyFixture {
  private static final String BROWSE = "_ipp._tcp.svc.test PTR";

  ProxyLimitsTest() {
    engine.setCacheKb(65_536); // Or the cache's limit would be reached first.
  }

  @Test
  void theOldestGatheredSetsAreAskedForAgain() {
    int all = 10 * BackgroundQueries.MAX_REMEMBERED;
    hearEach(all, "_t#._tcp.local. 4500 PTR a.example.");
    askEach(all, "_t#._tcp.svc.test PTR");

    assertThat(counter("answered_after_asking")).isEqualTo(all);
    assertOnlyTheLatestAreRemembered(all, "_t#._tcp.svc.test PTR");
  }

  @Test
  void theOldestAbsentTypesAreAskedForAgain() {
    int all = 10 * BackgroundQueries.MAX_REMEMBERED;
    hearEach(all, "h#.local. 120 A 192.168.7.20");
    askEach(all, "h#.host.test AAAA");

    assertThat(counter("no_data")).isEqualTo(all);
    assertOnlyTheLatestAreRemembered(all, "h#.host.test AAAA");
  }

  @Test
  void theClientAsksForTheAdditionalsThatWereLeftOut() {
    zone.configure(settings(0, true, false, false));
    int printers = 10 * AnswerBuilder.MAX_ADDITIONALS / 3;
    hearEach(printers, printer("p#", "192.168.7.20"));
    Pending browse = ask(BROWSE);

    assertThat(browse.found().records()).hasSize(printers);
    assertThat(browse.found().additionals()).hasSize(AnswerBuilder.MAX_ADDITIONALS);
    assertThat(browse.tookMillis).isZero();
    assertThat(ask("p" + (printers - 1) + "._ipp._tcp.svc.test SRV").additionals()).hasSize(1);
  }

  @Test
  void whoCannotWaitForALongListGetsWhatIsCached() {
    hearEach(200, printer("p#", "192.168.7.20"));
    List<Pending> browses =
        Stream.generate(() -> ask(BROWSE)).limit(10 * LongListQueryLimit.MAX).toList();
    clock.advance(50);
    hear(printer("late", "192.168.7.21"));
    clock.advance(1000);

    assertThat(browses.subList(0, LongListQueryLimit.MAX))
        .allSatisfy(browse -> assertThat(browse.found().records()).hasSize(201));
    assertThat(browses.subList(LongListQueryLimit.MAX, browses.size()))
        .allSatisfy(browse -> assertThat(browse.found().records()).hasSize(200))
        .allSatisfy(browse -> assertThat(browse.found().current().getAsBoolean()).isFalse());
    assertThat(ask(BROWSE).found().records()).hasSize(201);
  }

  @Test
  void aListThatTurnsOutLongKeepsFewOfThoseWhoWaited() {
    List<Pending> browses =
        Stream.generate(() -> ask(BROWSE)).limit(10 * LongListQueryLimit.MAX).toList();
    clock.advance(50);
    hearEach(200, printer("p#", "192.168.7.20"));
    clock.advance(1000);

    assertThat(browses)
        .filteredOn(browse -> browse.answer instanceof Answer.Found)
        .hasSize(LongListQueryLimit.MAX)
        .allSatisfy(browse -> assertThat(browse.found().records()).hasSize(200));
    assertThat(counter("failed")).isEqualTo(9 * LongListQueryLimit.MAX);
  }

  @Test
  void oneHostCannotSwellTheAdditionals() {
    hear(printer("a", "192.168.7.20"));
    hearEach(
        10 * AnswerBuilder.MAX_ADDITIONALS / 4,
        "a.local. 120 AAAA fd00:7::1:#\na.local. 120 AAAA fd00:7::2:#\na.local. 120 AAAA fd00:7::3:#\na.local. 120 AAAA fd00:7::4:#");

    assertThat(ask("a._ipp._tcp.svc.test SRV").additionals())
        .containsExactly("a.host.test. 10 A 192.168.7.20");
  }

  @Test
  void aLongChainOfAliasesEndsAtTheFourth() {
    for (int i = 0; i < 40; i++) {
      hear("n" + i + ".local. 120 CNAME n" + (i + 1) + ".local.");
    }
    Pending query = ask("n0.host.test A");

    assertThat(query.records()).hasSize(4).endsWith("n3.host.test. 10 CNAME n4.host.test.");
    assertThat(query.tookMillis).isZero();
  }

  @Test
  void statusListsTheLatestHiddenServicesAndCountsAll() {
    hear(printer("a", "192.168.7.20"));
    hearEach(10 * ZoneCounters.MAX_HIDDEN, printer("p#", "fe80::20"));

    assertThat(ask(BROWSE).records()).hasSize(1);
    assertThat(zone.status())
        .filteredOn(it -> it.kind().equals("hidden"))
        .hasSize(ZoneCounters.MAX_HIDDEN);
    assertThat(counter("records_suppressed")).isEqualTo(10 * ZoneCounters.MAX_HIDDEN);
  }

  @Test
  void onlySomeSilentNamesAreAskedForAfterSixSeconds() {
    hear(printer("a", "192.168.7.20"));
    hearEach(10 * FollowUpQueries.MAX_LINGERING, "_ipp._tcp.local. 4500 PTR p#._ipp._tcp.local.");
    assertThat(ask(BROWSE).records()).hasSize(1);
    questionsWithin(LinkQuestion.LIMIT_MILLIS);

    assertThat(questionsWithin(60_000).stream().distinct())
        .filteredOn(question -> question.endsWith(" SRV"))
        .hasSize(FollowUpQueries.MAX_LINGERING);
    assertThat(engine.status().build().gauges()).containsEntry("open_questions", 0L);
  }

  @Test
  void onlySomeSetsAreAskedForBeforeTheyLapse() {
    int all = 10 * RecordRefresher.MAX_SETS_IF_MEMORY_IS_SHORT;
    hearEach(all, "h#.local. 120 A 192.168.7.20");
    clock.advance(60_000);
    clock.setMemoryShort(true);
    askEach(all, "h#.host.test A");
    assertThat(counter("sets_not_refreshed"))
        .isEqualTo(all - RecordRefresher.MAX_SETS_IF_MEMORY_IS_SHORT);
    clock.setMemoryShort(false);
    askEach(all, "h#.host.test A");

    assertThat(counter("answered_at_once")).isEqualTo(2L * all);
    assertThat(counter("sets_not_refreshed"))
        .isEqualTo(
            2L * all - RecordRefresher.MAX_SETS_IF_MEMORY_IS_SHORT - RecordRefresher.MAX_SETS);
    questionsWithin(3_600_000);
    assertThat(clock.pendingTimers()).isZero();
  }

  /** In batches, to stay within the client's open questions. */
  private void askEach(int count, String question) {
    for (int i = 0; i < count; i++) {
      ask(question.replace("#", "" + i));
      if (i % 512 == 511) {
        clock.advance(OneShotQuery.ABSENT_TYPE_MILLIS);
      }
    }
  }

  private void assertOnlyTheLatestAreRemembered(int all, String question) {
    clock.advance(1000); // Until then the last query stands for a new one.
    assertThat(ask(question.replace("#", "" + (all - BackgroundQueries.MAX_REMEMBERED))).answer)
        .isNotNull();
    Pending forgotten =
        ask(question.replace("#", "" + (all - BackgroundQueries.MAX_REMEMBERED - 1)));
    assertThat(forgotten.answer).isNull();
    assertThat(forgotten.await()).isNotInstanceOf(Answer.Failed.class);
  }
}
