package org.lanspan.mdns.internal.link;

import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;

/**
 * After a link comes back, starts mDNS querying and announcing again up to four more times, until
 * another host is heard. Spanning tree drops every packet for up to half a minute after the carrier
 * returns.
 */
public final class OutageRecovery {
  static final long RETRY_MILLIS = 8000;
  static final int RETRIES = 4;

  /** A host that is heard this soon after a try shows that the try got through. */
  private static final long PROOF_MILLIS = 500;

  private final Scheduler clock;
  private final Runnable resume;
  private Cancellable timer = Cancellable.DONE;
  private long triedAt;
  private int retriesLeft;

  public OutageRecovery(Scheduler clock, Runnable resume) {
    this.clock = clock;
    this.resume = resume;
  }

  /** The link is back, and work on it has been resumed. */
  public void begin() {
    retriesLeft = RETRIES;
    planRetry();
  }

  public void heardAnotherHost() {
    if (clock.now() - triedAt <= PROOF_MILLIS) {
      cancel();
    }
    retriesLeft = Math.min(retriesLeft, 1);
  }

  public void cancel() {
    timer.cancel();
  }

  private void planRetry() {
    cancel();
    triedAt = clock.now();
    timer = retriesLeft == 0 ? Cancellable.DONE : clock.after(RETRY_MILLIS, this::retry);
  }

  private void retry() {
    retriesLeft--;
    planRetry();
    resume.run();
  }
}
