package org.lanspan.reactor.internal.stream;

import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;

/** Runs a task when a wait, such as for the rest of a message, has lasted too long. */
final class WaitTimeout {
  private final Scheduler clock;
  private final long millis;
  private final Runnable expired;
  private @Nullable Cancellable timer;

  WaitTimeout(Scheduler clock, long millis, Runnable expired) {
    this.clock = clock;
    this.millis = millis;
    this.expired = expired;
  }

  /** A wait that is already under way keeps its deadline. */
  void waiting(boolean waiting) {
    if (waiting && timer == null) {
      timer = clock.after(millis, expired);
    } else if (!waiting && timer != null) {
      timer.cancel();
      timer = null;
    }
  }
}
