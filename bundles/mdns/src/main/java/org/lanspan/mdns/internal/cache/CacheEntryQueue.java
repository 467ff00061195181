package org.lanspan.mdns.internal.cache;

import org.jspecify.annotations.Nullable;

/**
 * Orders cache entries from oldest to newest, linked through their own fields so that a move is
 * cheap.
 */
final class CacheEntryQueue {
  private @Nullable CacheEntry oldest;
  private @Nullable CacheEntry newest;

  @Nullable CacheEntry oldest() {
    return oldest;
  }

  void add(CacheEntry entry) {
    entry.older = newest;
    if (newest == null) {
      oldest = entry;
    } else {
      newest.newer = entry;
    }
    newest = entry;
  }

  void remove(CacheEntry entry) {
    if (entry.older == null) {
      oldest = entry.newer;
    } else {
      entry.older.newer = entry.newer;
    }
    if (entry.newer == null) {
      newest = entry.older;
    } else {
      entry.newer.older = entry.older;
    }
    entry.older = null;
    entry.newer = null;
  }
}
