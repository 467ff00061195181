package org.lanspan.mdns.internal.lender;

import java.util.LinkedHashMap;
import java.util.Map;
import org.lanspan.api.loop.Scheduler;
import org.xbill.DNS.Record;

/** Sends one shared name's mDNS goodbyes, and repeats the recent ones after a link outage. */
final class PendingGoodbyes {
  /** An outage is noticed some seconds after it began, and what was sent meanwhile is lost. */
  static final long KEEP_MILLIS = 10_000;

  private final Scheduler clock;

  /** When each record's was sent, or NEVER. */
  private final Map<Record, Long> sentAt = new LinkedHashMap<>(0);

  PendingGoodbyes(Scheduler clock) {
    this.clock = clock;
  }

  void add(Record record) {
    forgetOld();
    sentAt.put(record, Scheduler.NEVER);
  }

  /** The record is back. */
  void cancel(Record record) {
    if (!sentAt.isEmpty()) {
      sentAt.remove(record);
    }
  }

  void clear() {
    sentAt.clear();
  }

  boolean areWaiting() {
    return sentAt.containsValue(Scheduler.NEVER);
  }

  void send(LoanAnnouncer announcer) {
    for (Map.Entry<Record, Long> goodbye : sentAt.entrySet()) {
      if (goodbye.getValue() == Scheduler.NEVER) {
        announcer.sayGoodbye(goodbye.getKey());
        goodbye.setValue(clock.now());
      }
    }
  }

  void repeatRecent() {
    forgetOld();
    sentAt.replaceAll((record, time) -> Scheduler.NEVER);
  }

  private void forgetOld() {
    sentAt.values().removeIf(time -> time != Scheduler.NEVER && clock.now() - time > KEEP_MILLIS);
  }
}
