package org.lanspan.proxy.internal.oneshot;

import org.lanspan.api.loop.Scheduler;
import org.lanspan.proxy.internal.querying.LinkQuestion;

/**
 * Decides how long a unicast query waits for more mDNS responses when several devices may answer.
 * Answering at the first response, as RFC 8766 §5.6 has it, would give a client that polls a
 * partial list.
 */
final class GatheringPeriod {
  /** How long cached records are held back for a question that the budget has yet to let out. */
  static final long BUDGET_MILLIS = 1000;

  /** Devices answer 20 to 120 ms after the question reaches them (RFC 6762 §6). */
  private static final int SPREAD_MILLIS = 100;

  private final long startedAt;
  private boolean foundNothing;
  private long endsAt = Scheduler.NEVER;

  GatheringPeriod(long startedAt) {
    this.startedAt = startedAt;
  }

  void foundNothing() {
    foundNothing = true;
  }

  /** When to answer, given that there now is something to answer with. */
  long plan(LinkQuestion asking, long now, int gatherMillis) {
    if (endsAt == Scheduler.NEVER && asking.sent()) {
      endsAt = asking.lastSentAt() + gatherMillis;
      if (foundNothing && endsAt <= now) {
        // The first device was slow, and its like may be too.
        endsAt = now + gatherMillis;
      } else if (foundNothing) {
        // A relay may have held the question up, and then the last device is as late as the first.
        endsAt = Math.max(endsAt, now + Math.min(SPREAD_MILLIS, gatherMillis));
      }
    }
    return endsAt != Scheduler.NEVER ? endsAt : startedAt + BUDGET_MILLIS;
  }

  boolean isComplete(long now) {
    return endsAt != Scheduler.NEVER && now >= endsAt;
  }
}
