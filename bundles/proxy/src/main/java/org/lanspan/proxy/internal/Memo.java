package org.lanspan.proxy.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import org.lanspan.api.loop.Scheduler;

/** Facts that hold until a time. When it is full, the oldest is forgotten early. */
final class Memo<K> {
  static final int CAPACITY = 1024;

  private final Scheduler clock;
  private final Map<K, Long> untilByKey = new LinkedHashMap<>();

  Memo(Scheduler clock) {
    this.clock = clock;
  }

  void put(K key, long until) {
    untilByKey.remove(key);
    untilByKey.put(key, until);
    var oldest = untilByKey.values().iterator();
    while (oldest.hasNext() && (oldest.next() <= clock.now() || untilByKey.size() > CAPACITY)) {
      oldest.remove();
    }
  }

  long until(K key) {
    return untilByKey.getOrDefault(key, Scheduler.NEVER);
  }

  boolean holds(K key) {
    return until(key) > clock.now();
  }

  void clear() {
    untilByKey.clear();
  }
}
