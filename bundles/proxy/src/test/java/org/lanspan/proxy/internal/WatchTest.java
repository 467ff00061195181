package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.zone.Answer;
import org.lanspan.proxy.internal.querying.RecordRefresher;
import org.lanspan.testkit.ZoneText;
import org.xbill.DNS.Record;

/** Subscriptions, as RFC 8766 §5.6 has them. */
class WatchTest extends ProxyFixture {
  private static final String BROWSE = "_ipp._tcp.svc.test PTR";
  private static final String A = "_ipp._tcp.svc.test. 4500 PTR a._ipp._tcp.svc.test.";

  @Test
  void whatIsCachedComesAtOnceWithItsOwnTtlAndTheLinkIsAskedForMore() {
    hear(printer("a", "192.168.7.20"));
    assertThat(watch(BROWSE).now()).containsExactly(A);
    assertThat(questionsWithin(0)).containsExactly("_ipp._tcp.local. PTR");
  }

  @Test
  void arrivalsAndDeparturesAreReported() {
    Following watch = watch(BROWSE);
    assertThat(watch.now()).isEmpty();
    hear(printer("a", "192.168.7.20"));
    assertThat(watch.now()).containsExactly(A);
    hearAfter(5000, "_ipp._tcp.local. 0 PTR a._ipp._tcp.local.");
    clock.advance(1000);
    assertThat(watch.now()).isEmpty();
    assertThat(watch.sets).hasSize(3);
  }

  @Test
  void aServiceAppearsWhenItsHostGainsAUsableAddress() {
    Following near = watch(BROWSE, NEAR);
    Following far = watch(BROWSE, FAR);
    hear(printer("a", "fe80::20"));
    assertThat(near.now()).isEmpty();
    hearAfter(20_000, "a.local. 120 A 192.168.7.20");
    assertThat(near.now()).containsExactly(A);
    assertThat(far.sets).containsExactly(List.of());
  }

  @Test
  void watchersShareOneQueryThatEndsWithTheLast() {
    List<Following> watches = IntStream.range(0, 500).mapToObj(i -> watch(BROWSE)).toList();
    assertThat(questionsWithin(3500)).hasSize(3);
    hear(printer("a", "192.168.7.20"));
    assertThat(watches.get(499).sets.get(1)).isSameAs(watches.get(0).sets.get(1));
    watches.subList(0, 499).forEach(watch -> watch.handle.cancel());
    assertThat(questionsWithin(4000)).hasSize(1);
    watches.get(499).handle.cancel();
    assertThat(questionsWithin(7_200_000)).isEmpty();
    assertThat(clock.pendingTimers()).isZero();
  }

  @Test
  void aServiceDoesNotBlinkWhenItsSrvExpires() {
    hear(printer("a", "192.168.7.20"));
    Following watch = watch(BROWSE);
    int asked = 0;
    for (int second = 0; second < 600; second++) {
      // Every other query is lost.
      if (questionsWithin(1000).contains("a._ipp._tcp.local. SRV") && asked++ % 2 == 1) {
        hear(printer("a", "192.168.7.20"));
      }
    }
    assertThat(asked).isEqualTo(10);
    assertThat(watch.sets).hasSize(1);
  }

  @Test
  void aDeviceThatWasUnpluggedLeavesSoonAfterItsSrvAndNotWithItsPtr() {
    hear(printer("a", "192.168.7.20"));
    Following watch = watch(BROWSE);
    clock.advance(145_000);
    assertThat(watch.now()).isEmpty();
  }

  @Test
  void aWatchedSetNeedsNoGathering() {
    watch(BROWSE);
    hearAfter(50, printer("a", "192.168.7.20"));
    clock.advance(100_000);
    assertThat(ask(BROWSE).answer).isInstanceOf(Answer.Found.class);
  }

  @Test
  void anAliasIsReportedAndNotFollowed() {
    hear("thing.local. 120 CNAME a.local.\na.local. 120 A 192.168.7.20");
    assertThat(watch("thing.host.test A").now())
        .containsExactly("thing.host.test. 120 CNAME a.host.test.");
  }

  @Test
  void theSetSurvivesTheReplacementOfTheQuerierAndLosesWhatLeftMeanwhile() {
    hear(printer("a", "192.168.7.20") + printer("b", "192.168.7.21"));
    Following watch = watch(BROWSE);
    stopMdns();
    clock.advance(500);
    startMdns();
    hearAfter(7000, printer("a", "192.168.7.20")); // It was asleep.
    clock.advance(RecordRefresher.GRACE_MILLIS - 7000);
    assertThat(watch.now()).containsExactly(A);
    assertThat(watch.sets).noneMatch(List::isEmpty);
  }

  @Test
  void aWatchOutlastsAnOutageOfTheLink() {
    hear(printer("a", "192.168.7.20"));
    Following watch = watch(BROWSE);
    link.become(new LinkState.Down("unplugged"));
    questionsWithin(60_000);
    assertThat(watch.now()).isEmpty();
    link.become(up(1, "192.168.7.0/24"));
    assertThat(questionsWithin(10)).containsExactly("_ipp._tcp.local. PTR");
    hear(printer("a", "192.168.7.20"));
    assertThat(watch.now()).containsExactly(A);
    assertThat(watch.end).isNull();
  }

  @Test
  void aChangeOfOptionsReachesOpenWatches() {
    hear(printer("a", "169.254.1.1"));
    Following watch = watch(BROWSE);
    zone.configure(settings(200, false, false, false));
    assertThat(watch.now()).containsExactly(A);
  }

  @Test
  void aRecordThatNobodyReconfirmsLeavesEveryWatch() {
    hear(printer("a", "192.168.7.20") + printer("b", "192.168.7.21"));
    Following watch = watch(BROWSE);
    Record doubted = ZoneText.record(A.replace("PTR a.", "PTR b."));
    zone.reconfirm(apexOf(doubted.getName()), doubted, FAR);
    clock.advance(15_000);
    assertThat(watch.now()).containsExactly(A);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void onceTheLinkIsQuietAWatchHoldsWhatAQueryReturns(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Following watch = watch(BROWSE);
    for (int round = 0; round < 30; round++) {
      for (int event = 0; event < 5; event++) {
        String address = random.nextBoolean() ? "192.168.7.20" : "169.254.0.9";
        List<String> lines = printer("p" + random.nextInt(6), address).lines().toList();
        String some = lines.get(random.nextInt(lines.size()));
        hearAfter(
            random.nextInt(3000),
            switch (random.nextInt(4)) {
              case 0 -> some;
              case 1 -> some.replaceFirst(" (120|4500) ", " 0 ");
              default -> String.join("\n", lines);
            });
      }
      settle();
      List<Record> watched = watch.sets.get(watch.sets.size() - 1);
      List<Record> polled = ask(BROWSE).await() instanceof Answer.Found f ? f.records() : List.of();
      assertThat(watched).containsExactlyInAnyOrderElementsOf(polled);
    }
  }

  private void settle() {
    do {
      clock.advance(7000);
    } while (engine.status().build().gauges().get("open_questions") > 1);
  }
}
