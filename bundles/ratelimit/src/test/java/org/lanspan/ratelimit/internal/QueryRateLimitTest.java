package org.lanspan.ratelimit.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.testkit.VirtualClock;

class QueryRateLimitTest {
  private final VirtualClock clock = new VirtualClock();
  private final List<Long> sent = new ArrayList<>();

  private QueryRateLimit open(int rate) {
    QueryRateLimit budget = new QueryRateLimit(clock, rate);
    budget.open(Scheduler.NEVER);
    return budget;
  }

  private static void flood(QueryRateLimit budget, Scheduler clock, List<Long> times) {
    budget.request(
        () -> {
          times.add(clock.now());
          flood(budget, clock, times);
        });
  }

  private static void assertWithin(int rate, List<Long> times) {
    for (int i = rate; i < times.size(); i++) {
      assertThat(times.get(i) - times.get(i - rate)).as("packet %d", i).isGreaterThan(1000);
    }
  }

  @Property(seed = "8766", tries = 200)
  void noSecondHoldsMoreThanTheRateAndEveryRequestIsGranted(
      @ForAll @IntRange(min = 1, max = 40) int rate,
      @ForAll @Size(max = 200) List<@IntRange(max = 120) Integer> gaps) {
    VirtualClock time = new VirtualClock();
    QueryRateLimit budget = new QueryRateLimit(time, rate);
    budget.open(Scheduler.NEVER);
    List<Long> times = new ArrayList<>();
    for (int gap : gaps) {
      budget.request(() -> times.add(time.now()));
      time.advance(gap);
    }
    time.advance(300_000);
    assertWithin(rate, times);
    assertThat(times).hasSameSizeAs(gaps);
    assertThat(time.pendingTimers()).isZero();
  }

  @Test
  void aQuietLinkSendsHalfItsRateAtOnceButNeverInsideTheRequest() {
    flood(open(20), clock, sent);
    assertThat(sent).isEmpty();
    clock.advance(0);
    assertThat(sent).hasSize(10);
  }

  @Test
  void aFloodGetsNearlyTheWholeRate() {
    flood(open(20), clock, sent);
    clock.advance(10_000);
    assertThat(sent.size()).isBetween(195, 200);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 200})
  void tenTimesTheRateWaitsAndIsCounted(int rate) {
    QueryRateLimit budget = open(rate);
    for (int i = 0; i < 10 * rate; i++) {
      budget.request(() -> sent.add(clock.now()));
    }
    clock.advance(11_000);

    assertWithin(rate, sent);
    assertThat(sent).hasSize(10 * rate);
    assertThat(budget.describe(StatusItem.of("link", "iot")).build().counters())
        .containsEntry("query_packets_delayed", sent.stream().filter(at -> at > 0).count());
  }

  @Test
  void aSecondSenderGetsTheNextButOneSlotOfAFlood() {
    QueryRateLimit budget = open(20);
    flood(budget, clock, sent);
    clock.advance(5_020);
    int before = sent.size();
    List<Integer> floodPacketsAhead = new ArrayList<>();
    budget.request(() -> floodPacketsAhead.add(sent.size() - before));
    clock.advance(150);
    assertThat(floodPacketsAhead).containsExactly(1);
  }

  @Test
  void nothingIsGrantedBeforeTheLinkIsKnown() {
    flood(new QueryRateLimit(clock, 20), clock, sent);
    clock.advance(5_000);
    assertThat(sent).isEmpty();
  }

  @Test
  void aSuccessorKeepsTheLimitAcrossTheReplacement() {
    QueryRateLimit first = open(20);
    flood(first, clock, sent);
    clock.advance(700);
    first.close();
    QueryRateLimit second = new QueryRateLimit(clock, 20);
    second.open(sent.get(sent.size() - 1));
    flood(second, clock, sent);
    clock.advance(3_000);
    assertThat(sent).hasSizeGreaterThan(50);
    assertWithin(20, sent);
  }

  @Test
  void aLowerRateHoldsAtOnce() {
    QueryRateLimit budget = open(200);
    flood(budget, clock, sent);
    clock.advance(300);
    long lastFast = sent.get(sent.size() - 1);
    sent.clear();
    budget.setRate(5);
    clock.advance(5_000);
    assertThat(sent.get(0)).isGreaterThan(lastFast + 950);
    assertWithin(5, sent);
  }

  @Test
  void aCancelledRequestCostsNothing() {
    QueryRateLimit budget = open(1);
    budget.request(() -> sent.add(-1L)).cancel();
    budget.request(() -> sent.add(clock.now()));
    clock.advance(0);
    assertThat(sent).containsExactly(0L);
  }

  @Test
  void aSenderThatThrowsDoesNotStallTheOthers() {
    QueryRateLimit budget = open(20);
    budget.request(
        () -> {
          throw new IllegalStateException();
        });
    budget.request(() -> sent.add(clock.now()));
    assertThatThrownBy(() -> clock.advance(0)).isInstanceOf(IllegalStateException.class);
    clock.advance(0);
    assertThat(sent).hasSize(1);
  }
}
