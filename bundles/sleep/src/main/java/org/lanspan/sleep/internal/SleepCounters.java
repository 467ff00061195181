package org.lanspan.sleep.internal;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import org.lanspan.api.status.StatusItem;

/** The sleep proxy's status counters for one link. */
final class SleepCounters {
  /** Each is shown under its name in lower case. */
  enum Event {
    FELL_ASLEEP,
    QUESTIONS_ANSWERED,
    WAKE_ATTEMPTS,
    WAKES_UNANSWERED,
    WOKE,
    ADDRESSES_NOT_CLAIMED,
    ADDRESSES_YIELDED,
    OVER_LIMIT,
    FRAMES_DROPPED
  }

  private final Map<Event, Long> counts = new EnumMap<>(Event.class);

  void count(Event event) {
    add(event, 1);
  }

  void add(Event event, long amount) {
    counts.merge(event, amount, Long::sum);
  }

  void describe(StatusItem.Builder item) {
    for (Event event : Event.values()) {
      item.counter(event.name().toLowerCase(Locale.ROOT), counts.getOrDefault(event, 0L));
    }
  }
}
