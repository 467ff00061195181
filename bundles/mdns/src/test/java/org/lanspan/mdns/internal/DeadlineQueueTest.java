package org.lanspan.mdns.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.lanspan.mdns.internal.link.DeadlineQueue;
import org.lanspan.testkit.VirtualClock;

class DeadlineQueueTest {
  @Property(seed = "6762", tries = 200)
  void itemsFallDueAtTheirLastDeadlineInTheOrderOfPlanning(@ForAll long seed) {
    Random random = new Random(seed);
    VirtualClock clock = new VirtualClock();
    List<Map.Entry<DeadlineQueue.Item, Long>> seen = new ArrayList<>();
    DeadlineQueue<DeadlineQueue.Item> deadlines =
        new DeadlineQueue<>(clock, item -> seen.add(Map.entry(item, clock.now())), () -> {});
    List<DeadlineQueue.Item> items = Stream.generate(DeadlineQueue.Item::new).limit(40).toList();
    Map<DeadlineQueue.Item, Long> planned = new LinkedHashMap<>();

    for (int step = 0; step < 300; step++) {
      DeadlineQueue.Item item = items.get(random.nextInt(items.size()));
      planned.remove(item);
      if (random.nextInt(3) == 0) {
        deadlines.drop(item);
      } else {
        long due = clock.now() + 1 + random.nextInt(20);
        planned.put(item, due);
        deadlines.plan(item, due);
      }
    }
    clock.advance(20);

    assertThat(seen)
        .isEqualTo(planned.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList());
    assertThat(clock.pendingTimers()).isZero();
  }
}
