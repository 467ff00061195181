package org.lanspan.wire.dso;

import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;

/**
 * A DSO session's timer, which is set anew only for an earlier deadline, so a busy session sets no
 * new ones.
 */
final class DeadlineTimer {
  static final long NONE = Long.MAX_VALUE;

  private final Scheduler clock;
  private final Runnable check;
  private Cancellable timer = Cancellable.DONE;
  private long due = NONE;

  DeadlineTimer(Scheduler clock, Runnable check) {
    this.clock = clock;
    this.check = check;
  }

  /** Runs the check at this time or earlier. */
  void ringBy(long time) {
    if (time < due) {
      timer.cancel();
      due = time;
      timer =
          clock.after(
              Math.max(0, time - clock.now()),
              () -> {
                due = NONE;
                check.run();
              });
    }
  }

  void cancel() {
    timer.cancel();
    due = NONE;
  }
}
