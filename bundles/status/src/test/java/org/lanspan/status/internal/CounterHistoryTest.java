package org.lanspan.status.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lanspan.api.status.StatusItem;
import org.lanspan.testkit.VirtualClock;

class CounterHistoryTest {
  private static final long STEP = CounterHistory.STEP_SECONDS * 1000L;

  private final VirtualClock clock = new VirtualClock();
  private List<StatusItem> items = link(100);
  private final CounterHistory history = new CounterHistory(clock, () -> items);

  @BeforeEach
  void start() {
    history.start();
  }

  @Test
  void growthIsKeptForEachStepAcrossAGapAndARestartedCounter() {
    step(link(107));
    step(List.of());
    step(link(2));

    assertThat(history.json().toString()).contains("{\"link/iot/queries_sent\":[7,0,2]}");
  }

  @Test
  void oldStepsMakeWay() {
    step(link(107));
    step(link(110));
    clock.advance((CounterHistory.STEPS - 1) * STEP);

    assertThat(history.json().toString())
        .contains("[3" + ",0".repeat(CounterHistory.STEPS - 1) + "]");
  }

  @Test
  void removedLinkIsForgottenAndStoppingLeavesNoTimer() {
    items = List.of();
    clock.advance(CounterHistory.STEPS * STEP);
    history.stop();

    assertThat(history.json().toString()).doesNotContain("iot");
    assertThat(clock.pendingTimers()).isZero();
  }

  private void step(List<StatusItem> next) {
    items = next;
    clock.advance(STEP);
  }

  private static List<StatusItem> link(long queries) {
    return List.of(
        StatusItem.of("link", "iot").counter("queries_sent", queries).counter("other", 1).build());
  }
}
