package org.lanspan.llq.internal;

import java.util.List;
import org.lanspan.wire.RecordDelta;
import org.xbill.DNS.Record;

/**
 * Remembers the last difference between two answers, so that the Long-Lived Queries for one
 * question share it.
 */
final class RecordDeltaCache {
  private static final RecordDelta NONE = new RecordDelta(List.of(), List.of(), List.of());

  private List<Record> lastBefore = List.of();
  private List<Record> lastAfter = List.of();
  private RecordDelta last = NONE;

  @SuppressWarnings("ReferenceEquality") // A zone gives the very same list to all its watchers.
  RecordDelta between(List<Record> before, List<Record> after) {
    if (before == after) {
      return NONE;
    }
    if (before != lastBefore || after != lastAfter) {
      lastBefore = before;
      lastAfter = after;
      last = RecordDelta.between(before, after);
    }
    return last;
  }

  void clear() {
    lastBefore = List.of();
    lastAfter = List.of();
    last = NONE;
  }
}
