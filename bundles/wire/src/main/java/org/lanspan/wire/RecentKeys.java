package org.lanspan.wire;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lanspan.api.loop.Scheduler;

/**
 * A set of limited size that forgets each key a fixed time after it was added. When it is full, the
 * oldest is forgotten early.
 */
public final class RecentKeys<K> {
  private final Scheduler clock;
  private final long millis;
  private final int capacity;
  private final Map<K, Long> addedAt = new LinkedHashMap<>();

  /** Each key is kept for {@code millis} after it was last added. */
  public RecentKeys(Scheduler clock, long millis, int capacity) {
    this.clock = clock;
    this.millis = millis;
    this.capacity = capacity;
  }

  public void add(K key) {
    addedAt.remove(key);
    addedAt.put(key, clock.now());
    Iterator<Long> oldest = addedAt.values().iterator();
    while (oldest.hasNext() && (!isRecent(oldest.next()) || addedAt.size() > capacity)) {
      oldest.remove();
    }
  }

  public void remove(K key) {
    addedAt.remove(key);
  }

  public boolean contains(K key) {
    return isRecent(addedAt.getOrDefault(key, Scheduler.NEVER));
  }

  /** From the oldest to the newest. */
  public List<K> all() {
    return addedAt.keySet().stream().filter(this::contains).toList();
  }

  /** Forgets the key at that time, unless that is due sooner. */
  public void forgetBy(K key, long time) {
    addedAt.computeIfPresent(key, (same, added) -> Math.min(added, time - millis));
  }

  public void clear() {
    addedAt.clear();
  }

  private boolean isRecent(long time) {
    return clock.now() - time < millis;
  }
}
