package org.lanspan.wire;

import org.lanspan.api.loop.Scheduler;

/** Lets a burst of packets through, and then one in every interval. */
public final class Pace {
  private final long intervalMillis;
  private final long creditMillis;
  private long paidUntil = Scheduler.NEVER;

  public Pace(int perSecond, int burst) {
    this(1000L / perSecond, (burst - 1L) * (1000 / perSecond));
  }

  private Pace(long intervalMillis, long creditMillis) {
    this.intervalMillis = intervalMillis;
    this.creditMillis = creditMillis;
  }

  /** One that is slower than a packet a second. */
  public static Pace every(long intervalMillis, int burst) {
    return new Pace(intervalMillis, (burst - 1) * intervalMillis);
  }

  public long nextAt() {
    return paidUntil - creditMillis;
  }

  public void spend(long now) {
    paidUntil = Math.max(paidUntil, now) + intervalMillis;
  }
}
