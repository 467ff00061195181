package org.lanspan.reactor.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeapBudgetTest {
  private static final long COLLECTION_MILLIS = 100;

  private long now;
  private long unused = HeapBudget.RESERVE_BYTES;
  private long garbage;
  private int collections;
  private final HeapBudget budget = new HeapBudget(() -> now, () -> unused, this::collect);

  @Test
  void withRoomNothingIsCollected() {
    assertThat(budget.isShort()).isFalse();
    assertThat(collections).isZero();
  }

  @Test
  void garbageIsNoShortage() {
    garbage = 1000;
    unused -= garbage;

    assertThat(budget.isShort()).isFalse();
  }

  @Test
  void aShortageCostsATenthOfTheTimeAtMostAndEndsWhenMemoryIsLetGo() {
    unused--;
    for (; now < 60_000; now++) {
      assertThat(budget.isShort()).isTrue();
    }
    assertThat(collections * COLLECTION_MILLIS).isBetween(1000L, 6000L);

    garbage = 1;
    now += HeapBudget.REST_FACTOR * COLLECTION_MILLIS;
    assertThat(budget.isShort()).isFalse();
  }

  private void collect() {
    collections++;
    now += COLLECTION_MILLIS;
    unused += garbage;
    garbage = 0;
  }
}
