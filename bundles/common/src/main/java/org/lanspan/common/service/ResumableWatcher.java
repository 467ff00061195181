package org.lanspan.common.service;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Watcher;
import org.xbill.DNS.Record;

/**
 * A watcher that outlasts its zone, and carries the last answer to the zone's successor. That one
 * may start with an empty cache, and would otherwise have every live record removed.
 */
public interface ResumableWatcher extends Watcher {
  /**
   * What a subscriber holds, in {@code .local} names.
   *
   * @param sight what it was allowed to see at the time
   * @param heldUntil for the records that were already waited for, when that wait ends
   */
  record LastAnswer(
      Question question, Sight sight, List<Record> records, Map<Record, Long> heldUntil) {}

  /** Called by a zone as its watch is cancelled. */
  void keep(LastAnswer answer);

  /** What the zone before has left, once. */
  Optional<LastAnswer> takeKept();
}
