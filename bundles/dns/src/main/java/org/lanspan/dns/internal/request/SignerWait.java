package org.lanspan.dns.internal.request;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.common.service.CurrentService;

/**
 * Holds queries with the DO bit for a short time while the DNSSEC signer is absent, as during its
 * update. An unsigned answer would make validators distrust the zone.
 */
public final class SignerWait {
  private final Scheduler clock;
  private final Set<Runnable> held = new LinkedHashSet<>();
  private Cancellable timer = Cancellable.DONE;
  private boolean missing;
  private boolean open;

  public SignerWait(Scheduler clock) {
    this.clock = clock;
  }

  public void signerMissing(boolean now) {
    boolean began = now && !missing;
    missing = now;
    if (began) {
      open = true;
      timer = clock.after(CurrentService.SUCCESSOR_MILLIS, this::end);
    } else if (!now) {
      end();
    }
  }

  boolean isOpen() {
    return open;
  }

  /** Whether the wait was in vain. */
  public boolean isOverdue() {
    return missing && !open;
  }

  Cancellable await(Runnable then) {
    held.add(then);
    return () -> held.remove(then);
  }

  private void end() {
    open = false;
    timer.cancel();
    for (Runnable task : List.copyOf(held)) {
      if (held.remove(task)) {
        task.run();
      }
    }
  }
}
