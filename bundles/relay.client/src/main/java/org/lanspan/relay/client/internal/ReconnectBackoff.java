package org.lanspan.relay.client.internal;

import java.util.random.RandomGenerator;
import org.lanspan.api.loop.Scheduler;

/** The growing wait before each new attempt to connect to a Discovery Relay. */
final class ReconnectBackoff {
  static final long FIRST_MILLIS = 250;
  static final long SHORT_OUTAGE_MOST_MILLIS = 5000;
  static final long LONG_OUTAGE_MOST_MILLIS = 30_000;
  static final long LONG_OUTAGE_MILLIS = 600_000;

  /** A session that ends sooner belongs to the outage, so one that always fails does not spin. */
  private static final long STABLE_MILLIS = 10_000;

  private final Scheduler clock;
  private final RandomGenerator random;
  private long outageSince;
  private long connectedAt = Long.MAX_VALUE;
  private long ceiling = FIRST_MILLIS;

  ReconnectBackoff(Scheduler clock, RandomGenerator random) {
    this.clock = clock;
    this.random = random;
    outageSince = clock.now();
  }

  void connected() {
    connectedAt = clock.now();
  }

  /** The wait after a failure, with up to a quarter taken off so that proxies spread out. */
  long next() {
    long now = clock.now();
    if (connectedAt <= now - STABLE_MILLIS) {
      outageSince = now;
      ceiling = FIRST_MILLIS;
    }
    connectedAt = Long.MAX_VALUE;
    long wait = ceiling - random.nextLong(ceiling / 4);
    boolean brief = now - outageSince < LONG_OUTAGE_MILLIS;
    ceiling = Math.min(2 * ceiling, brief ? SHORT_OUTAGE_MOST_MILLIS : LONG_OUTAGE_MOST_MILLIS);
    return wait;
  }
}
