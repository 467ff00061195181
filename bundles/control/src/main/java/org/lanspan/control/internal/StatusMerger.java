package org.lanspan.control.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.status.StatusItem;

/**
 * Merges the status items of one kind and name, and puts all in the order in which they are shown.
 */
final class StatusMerger {
  static final String UNANSWERED = "unanswered";

  private static final List<String> FIRST_KINDS = List.of("link", "zone", "listener", "server");

  private StatusMerger() {}

  static StatusReport of(List<StatusItem> items) {
    Map<List<String>, StatusItem> merged = new LinkedHashMap<>();
    List<StatusItem> unanswered = new ArrayList<>();
    for (StatusItem item : items) {
      if (item.kind().equals(UNANSWERED)) {
        // These are events: two for one name differ in type or client.
        unanswered.add(item);
      } else {
        merged.merge(List.of(item.kind(), item.name()), item, StatusMerger::merge);
      }
    }
    Comparator<StatusItem> order =
        Comparator.comparingInt(StatusMerger::rank)
            .thenComparing(StatusItem::kind)
            .thenComparing(StatusItem::name);
    unanswered.sort(Comparator.comparingLong(StatusMerger::age));
    return new StatusReport(
        Stream.concat(merged.values().stream().sorted(order), unanswered.stream()).toList());
  }

  static long age(StatusItem unanswered) {
    return unanswered.gauges().getOrDefault("age_seconds", 0L);
  }

  private static int rank(StatusItem item) {
    int index = FIRST_KINDS.indexOf(item.kind());
    return index < 0 ? FIRST_KINDS.size() : index;
  }

  private static StatusItem merge(StatusItem a, StatusItem b) {
    return new StatusItem(
        a.kind(),
        a.name(),
        union(a.facts(), b.facts()),
        union(a.counters(), b.counters()),
        union(a.gauges(), b.gauges()),
        Stream.concat(a.problems().stream(), b.problems().stream()).distinct().toList());
  }

  private static <V> Map<String, V> union(Map<String, V> a, Map<String, V> b) {
    Map<String, V> both = new LinkedHashMap<>(a);
    both.putAll(b);
    return both;
  }
}
