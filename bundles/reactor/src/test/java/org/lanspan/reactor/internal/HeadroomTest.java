package org.lanspan.reactor.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeadroomTest {
  private static final long COLLECTION_MILLIS = 100;

  private long now;
  private long unused = Headroom.RESERVE_BYTES;
  private long garbage;
  private int collections;
  private final Headroom headroom = new Headroom(() -> now, () -> unused, this::collect);

  @Test
  void withRoomNothingIsCollected() {
    assertThat(headroom.isShort()).isFalse();
    assertThat(collections).isZero();
  }

  @Test
  void garbageIsNoShortage() {
    garbage = 1000;
    unused -= garbage;

    assertThat(headroom.isShort()).isFalse();
  }

  @Test
  void aShortageCostsATenthOfTheTimeAtMostAndEndsWhenMemoryIsLetGo() {
    unused--;
    for (; now < 60_000; now++) {
      assertThat(headroom.isShort()).isTrue();
    }
    assertThat(collections * COLLECTION_MILLIS).isBetween(1000L, 6000L);

    garbage = 1;
    now += Headroom.REST_FACTOR * COLLECTION_MILLIS;
    assertThat(headroom.isShort()).isFalse();
  }

  private void collect() {
    collections++;
    now += COLLECTION_MILLIS;
    unused += garbage;
    garbage = 0;
  }
}
