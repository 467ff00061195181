package org.lanspan.dns.internal;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Things that clients hold, each client's oldest first. */
final class Shares<K, T> {
  private final Map<K, Set<T>> held = new HashMap<>();
  private int size;

  int size() {
    return size;
  }

  void add(K client, T thing) {
    if (held.computeIfAbsent(client, key -> new LinkedHashSet<>()).add(thing)) {
      size++;
    }
  }

  void remove(K client, T thing) {
    Set<T> things = held.get(client);
    if (things != null && things.remove(thing)) {
      size--;
      if (things.isEmpty()) {
        held.remove(client);
      }
    }
  }

  Collection<T> of(K client) {
    return held.getOrDefault(client, Set.of());
  }

  Collection<T> largest() {
    Set<T> largest = Set.of();
    for (Set<T> things : held.values()) {
      largest = things.size() > largest.size() ? things : largest;
    }
    return largest;
  }

  List<T> all() {
    return held.values().stream().flatMap(Set::stream).toList();
  }
}
