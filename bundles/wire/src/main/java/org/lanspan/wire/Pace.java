package org.lanspan.wire;

import org.lanspan.api.loop.Scheduler;

/** Lets a burst of packets through, and then one in every interval. */
public final class Pace {
  private final long intervalMillis;
  private final long creditMillis;
  private long paidUntil = Scheduler.NEVER;

  public Pace(int perSecond, int burst) {
    intervalMillis = 1000 / perSecond;
    creditMillis = (burst - 1) * intervalMillis;
  }

  public long nextAt() {
    return paidUntil - creditMillis;
  }

  public void spend(long now) {
    paidUntil = Math.max(paidUntil, now) + intervalMillis;
  }
}
