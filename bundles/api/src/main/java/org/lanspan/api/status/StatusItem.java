package org.lanspan.api.status;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.control.Json;

/**
 * The facts, numbers and problems that {@code lanspan status} shows for one link, zone, listener or
 * other part. Items of the same kind and name, from any source, are shown as one. Kinds and keys
 * are in snake case and public, since they become JSON fields.
 *
 * @param kind such as {@code link}, {@code zone}, {@code listener} or {@code unanswered}
 * @param counters numbers that only grow
 * @param gauges numbers that go up and down
 * @param problems what is configured but not working, each with its reason
 */
public record StatusItem(
    String kind,
    String name,
    Map<String, String> facts,
    Map<String, Long> counters,
    Map<String, Long> gauges,
    List<String> problems) {

  public static Builder of(String kind, String name) {
    return new Builder(kind, name);
  }

  /** Every problem of the items, with what it is about. */
  public static List<String> problemsOf(List<StatusItem> items) {
    List<String> problems = new ArrayList<>();
    for (StatusItem item : items) {
      item.problems().forEach(text -> problems.add(item.kind() + " " + item.name() + ": " + text));
    }
    return problems;
  }

  /** What {@code lanspan status --json} prints. */
  public static Json json(List<StatusItem> items) {
    List<String> problems = problemsOf(items);
    return new Json()
        .with("healthy", problems.isEmpty())
        .with("problems", problems)
        .with("items", items.stream().map(StatusItem::toJson).toList());
  }

  private Json toJson() {
    return new Json()
        .with("kind", kind)
        .with("name", name)
        .with("facts", facts)
        .with("counters", counters)
        .with("gauges", gauges)
        .with("problems", problems);
  }

  /** Collects an item's parts, in the order in which they are shown. */
  public static final class Builder {
    private final String kind;
    private final String name;
    private final Map<String, String> facts = new LinkedHashMap<>();
    private final Map<String, Long> counters = new LinkedHashMap<>();
    private final Map<String, Long> gauges = new LinkedHashMap<>();
    private final List<String> problems = new ArrayList<>();

    private Builder(String kind, String name) {
      this.kind = kind;
      this.name = name;
    }

    public Builder fact(String key, String value) {
      facts.put(key, value);
      return this;
    }

    public Builder counter(String key, long value) {
      counters.put(key, value);
      return this;
    }

    public Builder gauge(String key, long value) {
      gauges.put(key, value);
      return this;
    }

    public Builder problem(String text) {
      problems.add(text);
      return this;
    }

    public StatusItem build() {
      return new StatusItem(
          kind, name, copy(facts), copy(counters), copy(gauges), List.copyOf(problems));
    }

    private static <V> Map<String, V> copy(Map<String, V> map) {
      return Collections.unmodifiableMap(new LinkedHashMap<>(map));
    }
  }
}
