package org.lanspan.api.loop;

import org.osgi.annotation.versioning.ProviderType;

/**
 * The clock, the timers and the low-memory signal that protocol logic runs on. Tests supply a
 * virtual one.
 */
@ProviderType
public interface Scheduler {
  /** A time before every other, yet safe to subtract from {@link #now}. */
  long NEVER = Long.MIN_VALUE / 2;

  /** Milliseconds on a clock that setting the date does not move. */
  long now();

  /**
   * Runs the task once, no sooner than the delay and never inside this call. Tasks due at the same
   * time run in the order given.
   */
  Cancellable after(long delayMillis, Runnable task);

  /**
   * Whether the heap is nearly full. The limits of all bundles together exceed it, so whatever
   * grows at the network's bidding asks first, and while this holds grows no further than a small
   * floor.
   */
  boolean isMemoryShort();
}
