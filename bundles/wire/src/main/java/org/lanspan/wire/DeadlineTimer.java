package org.lanspan.wire;

import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;

/** A timer that is set anew only for an earlier deadline, so a busy user sets no new ones. */
public final class DeadlineTimer {
  public static final long NONE = Long.MAX_VALUE;

  private final Scheduler clock;
  private final Runnable check;
  private Cancellable timer = Cancellable.DONE;
  private long due = NONE;

  public DeadlineTimer(Scheduler clock, Runnable check) {
    this.clock = clock;
    this.check = check;
  }

  /** Runs the check at this time or earlier. */
  public void ringBy(long time) {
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

  public void cancel() {
    timer.cancel();
    due = NONE;
  }
}
