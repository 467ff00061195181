package org.lanspan.proxy.internal.querying;

import org.lanspan.api.loop.Scheduler;

/** Tracks whether any client still wants an answer: a subscriber, or one that has asked lately. */
public final class ClientInterest {
  /** A client that asks once a minute is still polling. */
  public static final long POLL_MILLIS = 65_000;

  private int subscribers;
  private long askedAt = Scheduler.NEVER;
  private boolean repeated;

  public void askedAt(long time) {
    repeated |= askedAt != Scheduler.NEVER && time > askedAt;
    askedAt = time;
  }

  public void subscribe() {
    subscribers++;
  }

  public void unsubscribe() {
    subscribers--;
  }

  boolean isRepeated() {
    return repeated;
  }

  boolean hasSubscriber() {
    return subscribers > 0;
  }

  boolean lastsSince(long time) {
    return hasSubscriber() || askedAt >= time;
  }
}
