package org.lanspan.wire;

import org.lanspan.api.loop.Scheduler;

/** Limits the rate of packets as a token bucket does: a burst, and then one in every interval. */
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

  /** For a rate below one packet a second. */
  public static Pace every(long intervalMillis, int burst) {
    return new Pace(intervalMillis, (burst - 1) * intervalMillis);
  }

  /** The earliest time at which the next packet may be sent. */
  public long nextAt() {
    return paidUntil - creditMillis;
  }

  /** Counts a packet that is sent now. */
  public void spend(long now) {
    paidUntil = Math.max(paidUntil, now) + intervalMillis;
  }
}
