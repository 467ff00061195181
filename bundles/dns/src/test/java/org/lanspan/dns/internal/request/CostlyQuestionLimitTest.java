package org.lanspan.dns.internal.request;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.testkit.VirtualClock;
import org.lanspan.wire.Names;
import org.xbill.DNS.Type;

class CostlyQuestionLimitTest {
  private static final int COST_MILLIS = 20;

  private final VirtualClock clock = new VirtualClock();
  private final CostlyQuestionLimit questions = new CostlyQuestionLimit(clock);
  private long busyMillis;

  @Test
  void floodsFromThreeSubnetsGetHalfTheTimeBetweenThem() {
    for (int n = 0; clock.now() < 60_000; n++) {
      ask("long", "10.0.%d.%d".formatted(n % 3, n % 200), COST_MILLIS);
      clock.advance(1);
    }

    assertThat(busyMillis).isBetween(29_000L, 32_000L);
    assertThat(questions.refused()).isPositive();
  }

  @Test
  void aFloodCostsNeitherAnotherSubnetNorItsOwnCheapQuestions() {
    useUpThePartOf("10.0.1.1");

    assertThat(ask("long", "10.0.1.2", COST_MILLIS)).isFalse();
    assertThat(ask("long", "10.0.2.1", COST_MILLIS)).isTrue();
    assertThat(ask("short", "10.0.1.1", 1)).isTrue();
    assertThat(ask("short", "10.0.1.1", 1)).isTrue();
    clock.advance(CostlyQuestionLimit.BURST_MILLIS);
    assertThat(ask("long", "10.0.1.1", COST_MILLIS)).isTrue();
  }

  @Test
  void clientsWithinTheirPartAreNeverRefused() {
    for (int n = 0; n < 1000; n++) {
      ask("long", "10.0.1.1", COST_MILLIS);
      clock.advance(COST_MILLIS);
    }

    assertThat(questions.refused()).isZero();
  }

  @Test
  void onlyTheLatestCostlyQuestionsAreRemembered() {
    useUpThePartOf("10.0.1.1");
    for (int n = 0; n < 10 * CostlyQuestionLimit.MAX_REMEMBERED; n++) {
      ask("n" + n, "10.0.1.1", COST_MILLIS);
    }

    assertThat(ask("n" + 9 * CostlyQuestionLimit.MAX_REMEMBERED, "10.0.1.1", 1)).isFalse();
    assertThat(ask("long", "10.0.1.1", 1)).isTrue();
  }

  private void useUpThePartOf(String client) {
    for (int n = 0; n < 100; n++) {
      ask("long", client, COST_MILLIS);
    }
  }

  private boolean ask(String label, String client, int millis) {
    Query query = query(label, client);
    return questions.attempt(
        query,
        () -> {
          clock.advance(millis);
          busyMillis += millis;
        });
  }

  private static Query query(String label, String client) {
    return new Query(
        Names.parse(label + ".home.arpa"), Type.PTR, new Client(Addresses.parse(client), true));
  }
}
