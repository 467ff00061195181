package org.lanspan.proxy.internal.watch;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.CachedRecord;
import org.lanspan.proxy.internal.cache.WithdrawnRecords;
import org.lanspan.proxy.internal.querying.CandidateRecord;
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
  private Set<Record> records = Set.of();
  private long since;
  private long until = Scheduler.NEVER;

  HeldRecords(Scheduler clock) {
    this.clock = clock;
  }

  void hold(Collection<Record> shown, long millis) {
    if (records.isEmpty()) {
      since = clock.now();
      until = since;
    }
    until = Math.min(Math.max(until, clock.now() + millis), since + MAX_MILLIS);
    records = new LinkedHashSet<>(shown);
  }

  /** Lets go of what the cache now speaks for: the item's record, and any that it replaces. */
  void release(CandidateRecord item) {
    Record heard = item.record();
    if (records.isEmpty()) {
      return;
    }
    if (item.unique()) {
      boolean undecided = item.verdict() instanceof RecordVerdict.Undecided;
      records.removeIf(it -> it.getType() == heard.getType() && !(undecided && it.equals(heard)));
    } else if (!(item.verdict() instanceof RecordVerdict.Undecided)) {
      records.remove(heard);
    }
  }

  /** Says whether any was among them. */
  boolean release(WithdrawnRecords withdrawals) {
    return !records.isEmpty() && records.removeIf(withdrawals::include);
  }

  Set<Record> records() {
    if (records.isEmpty() || clock.now() >= until) {
      records = Set.of();
    }
    return records;
  }

  long millisLeft() {
    return until - clock.now();
  }
}
