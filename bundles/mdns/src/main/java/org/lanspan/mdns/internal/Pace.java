package org.lanspan.mdns.internal;

import org.lanspan.api.loop.Scheduler;

/** Lets a burst of packets through, and then one in every interval. */
final class Pace {
  private final long intervalMillis;
  private final long creditMillis;
  private long paidUntil = Scheduler.NEVER;

  Pace(int perSecond, int burst) {
    intervalMillis = 1000 / perSecond;
    creditMillis = (burst - 1) * intervalMillis;
  }

  long nextAt() {
    return paidUntil - creditMillis;
  }

  void spend(long now) {
    paidUntil = Math.max(paidUntil, now) + intervalMillis;
  }
}
