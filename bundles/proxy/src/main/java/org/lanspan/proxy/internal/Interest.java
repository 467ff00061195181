package org.lanspan.proxy.internal;

import org.lanspan.api.loop.Scheduler;

/** Whether any client still cares for something: a subscriber, or one that has asked lately. */
final class Interest {
  /** A client that asks once a minute is still polling. */
  static final long POLL_MILLIS = 65_000;

  private int subscribers;
  private long askedAt = Scheduler.NEVER;
  private boolean repeated;

  void askedAt(long time) {
    repeated |= askedAt != Scheduler.NEVER && time > askedAt;
    askedAt = time;
  }

  void subscribe() {
    subscribers++;
  }

  void unsubscribe() {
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
