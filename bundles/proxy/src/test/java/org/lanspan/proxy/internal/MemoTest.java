package org.lanspan.proxy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lanspan.testkit.VirtualClock;

class MemoTest {
  @Test
  void ofTenTimesItsCapacityItKeepsTheLatest() {
    VirtualClock clock = new VirtualClock();
    Memo<Integer> memo = new Memo<>(clock);
    int all = 10 * Memo.CAPACITY;
    IntStream.range(0, all).forEach(key -> memo.put(key, clock.now() + 1000));

    assertThat(IntStream.range(0, all).filter(memo::holds))
        .hasSize(Memo.CAPACITY)
        .startsWith(all - Memo.CAPACITY);
  }
}
