package org.lanspan.mdns.internal.cache;

import org.jspecify.annotations.Nullable;

/** Entries from oldest to newest, linked through their own fields so that a move is cheap. */
final class EntryQueue {
  private @Nullable Entry oldest;
  private @Nullable Entry newest;

  @Nullable Entry oldest() {
    return oldest;
  }

  void add(Entry entry) {
    entry.older = newest;
    if (newest == null) {
      oldest = entry;
    } else {
      newest.newer = entry;
    }
    newest = entry;
  }

  void remove(Entry entry) {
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
