package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** When each fact held: for a client, or in truth. */
final class FactHistory {
  /** From its start up to, but not including, its end. */
  record Span(long start, long end) {
    boolean contains(long time) {
      return start <= time && time < end;
    }

    long length() {
      return Math.max(0, end - start);
    }

    Span within(Span other) {
      return new Span(Math.max(start, other.start), Math.min(end, other.end));
    }

    /** What is left of it outside the others. */
    List<Span> without(List<Span> others) {
      List<Span> rest = List.of(this);
      for (Span other : others) {
        rest =
            rest.stream()
                .flatMap(
                    it ->
                        Stream.of(
                            new Span(it.start, Math.min(it.end, other.start)),
                            new Span(Math.max(it.start, other.end), it.end)))
                .filter(it -> it.length() > 0)
                .toList();
      }
      return rest;
    }
  }

  private final Map<ServiceFact, List<Span>> spans = new LinkedHashMap<>();
  private Set<ServiceFact> current = Set.of();

  void set(long now, Set<ServiceFact> facts) {
    for (ServiceFact ended : current) {
      if (!facts.contains(ended)) {
        List<Span> list = spans.get(ended);
        list.add(new Span(list.remove(list.size() - 1).start, now));
      }
    }
    for (ServiceFact fact : facts) {
      if (!current.contains(fact)) {
        spans.computeIfAbsent(fact, key -> new ArrayList<>()).add(new Span(now, Long.MAX_VALUE));
      }
    }
    current = Set.copyOf(facts);
  }

  Set<ServiceFact> current() {
    return current;
  }

  Set<ServiceFact> ever() {
    return spans.keySet();
  }

  List<Span> spans(ServiceFact fact) {
    return spans.getOrDefault(fact, List.of());
  }

  boolean heldThroughout(ServiceFact fact, long from, long to) {
    return spans(fact).stream().anyMatch(span -> span.start <= from && to < span.end);
  }
}
