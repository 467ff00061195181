package org.lanspan.fuzz;

import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;

/** Lets every query go at once. */
public record NoLimit(String linkName, Scheduler clock) implements RateLimiter {
  @Override
  public Cancellable request(Runnable send) {
    return clock.after(0, send);
  }
}
