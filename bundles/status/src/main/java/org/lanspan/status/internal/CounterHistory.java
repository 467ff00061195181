package org.lanspan.status.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.lanspan.api.control.Json;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;

/** Samples the query and packet counters for the status page's graphs of the last ten minutes. */
final class CounterHistory {
  static final int STEP_SECONDS = 5;
  static final int STEPS = 120;

  private static final Set<String> OF_LINKS =
      Set.of("queries_sent", "query_packets_delayed", "packets_in", "packets_out");

  private final Scheduler clock;
  private final Supplier<List<StatusItem>> items;
  private final Map<String, Series> series = new HashMap<>();
  private Cancellable timer = Cancellable.DONE;
  private long step;

  CounterHistory(Scheduler clock, Supplier<List<StatusItem>> items) {
    this.clock = clock;
    this.items = items;
  }

  /** Takes a sample now, and one each step until stopped. */
  void start() {
    timer = clock.after(STEP_SECONDS * 1000L, this::start);
    step++;
    series.values().removeIf(each -> step - each.seenAt >= STEPS);
    series.values().forEach(each -> each.growth[slot(step)] = 0);
    for (StatusItem item : items.get()) {
      item.counters().forEach((counter, total) -> sample(item, counter, total));
    }
  }

  void stop() {
    timer.cancel();
  }

  /** Each series is named {@code kind/name/counter}, and ends with the latest step. */
  Json json() {
    Json all = new Json();
    series.forEach((name, each) -> all.with(name, each.recent()));
    return new Json().with("step_seconds", STEP_SECONDS).with("series", all);
  }

  private void sample(StatusItem item, String counter, long total) {
    boolean wanted =
        item.kind().equals("link")
            ? OF_LINKS.contains(counter)
            : item.kind().equals("server")
                && item.name().equals("dns")
                && counter.equals("requests");
    if (wanted) {
      String name = item.kind() + "/" + item.name() + "/" + counter;
      series.computeIfAbsent(name, key -> new Series(total)).advanceTo(total);
    }
  }

  private static int slot(long step) {
    return (int) (step % STEPS);
  }

  private final class Series {
    private final long[] growth = new long[STEPS];
    private final long startedAt = step;
    private long seenAt;
    private long last;

    Series(long total) {
      last = total;
    }

    /** A counter starts again from zero when its bundle is replaced. */
    void advanceTo(long total) {
      growth[slot(step)] = total >= last ? total - last : total;
      last = total;
      seenAt = step;
    }

    List<Long> recent() {
      List<Long> values = new ArrayList<>();
      for (long at = Math.max(startedAt, step - STEPS) + 1; at <= step; at++) {
        values.add(growth[slot(at)]);
      }
      return values;
    }
  }
}
