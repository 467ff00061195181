package org.lanspan.fuzz;

import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;

/** A rate limiter that grants every mDNS query at once. */
public record UnlimitedRateLimiter(String linkName, Scheduler clock) implements RateLimiter {
  @Override
  public Cancellable request(Runnable send) {
    return clock.after(0, send);
  }
}
