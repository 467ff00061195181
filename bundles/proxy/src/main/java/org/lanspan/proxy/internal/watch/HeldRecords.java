package org.lanspan.proxy.internal.watch;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.proxy.internal.cache.WithdrawnRecords;
import org.lanspan.proxy.internal.querying.CandidateRecord;
import org.lanspan.proxy.internal.querying.RecordRefresher;
import org.lanspan.proxy.internal.querying.RecordVerdict;
import org.xbill.DNS.Record;

/**
 * Keeps a subscriber's records through a link outage or a bundle update, until they are heard again
 * or their time is up.
 */
final class HeldRecords {
  /** However often the link comes and goes. */
  private static final long MAX_MILLIS = CachedRecord.CONFIRMED_MILLIS;

  private final Scheduler clock;
  private final Map<Record, Long> until = new LinkedHashMap<>(0);
  private long since;

  HeldRecords(Scheduler clock) {
    this.clock = clock;
  }

  /**
   * A wait that has begun does not start again, or one update after another would keep the dead.
   */
  void hold(Collection<Record> shown, Map<Record, Long> begun) {
    if (records().isEmpty()) {
      since = clock.now();
    }
    long fresh = clock.now() + RecordRefresher.GRACE_MILLIS;
    shown.forEach(record -> until.putIfAbsent(record, begun.getOrDefault(record, fresh)));
  }

  /** The link may not have carried the questions so far. */
  void extend(long millis) {
    until.replaceAll(
        (record, end) -> Math.max(end, Math.min(clock.now() + millis, since + MAX_MILLIS)));
  }

  /** Lets go of what the cache now speaks for: the item's record, and any that it replaces. */
  void release(CandidateRecord item) {
    Record heard = item.record();
    if (until.isEmpty()) {
      return;
    }
    if (item.unique()) {
      boolean undecided = item.verdict() instanceof RecordVerdict.Undecided;
      until
          .keySet()
          .removeIf(it -> it.getType() == heard.getType() && !(undecided && it.equals(heard)));
    } else if (!(item.verdict() instanceof RecordVerdict.Undecided)) {
      until.remove(heard);
    }
  }

  /** Says whether any was among them. */
  boolean release(WithdrawnRecords withdrawals) {
    return until.keySet().removeIf(withdrawals::include);
  }

  Set<Record> records() {
    until.values().removeIf(end -> end <= clock.now());
    return until.keySet();
  }

  Map<Record, Long> deadlines() {
    return Map.copyOf(until);
  }

  long millisLeft() {
    return Collections.min(until.values()) - clock.now();
  }
}
