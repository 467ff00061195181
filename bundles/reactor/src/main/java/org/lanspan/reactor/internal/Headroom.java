package org.lanspan.reactor.internal;

import java.util.function.LongSupplier;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The budget that all bundles share: the heap, less a reserve for work in passing. Garbage counts
 * as used until it has been collected, so nothing grows into the reserve between two collections.
 */
final class Headroom {
  /** The young generation, the floors of the limits, and a long answer or report being made. */
  static final long RESERVE_BYTES = 7 << 20;

  /** Collections asked for here take at most a tenth of the time. */
  static final int REST_FACTOR = 10;

  private static final Logger LOG = LoggerFactory.getLogger(Headroom.class);
  private static final long LEAST_REST_MILLIS = 250;
  private static final long WARN_EVERY_MILLIS = 3_600_000;

  private final LongSupplier clock;
  private final LongSupplier unusedBytes;
  private final Runnable collector;
  private long collectAt = Scheduler.NEVER;
  private long warnAt = Scheduler.NEVER;
  private long shortages;

  Headroom(LongSupplier clock, LongSupplier unusedBytes, Runnable collector) {
    this.clock = clock;
    this.unusedBytes = unusedBytes;
    this.collector = collector;
  }

  static Headroom ofThisHeap(LongSupplier clock) {
    Runtime heap = Runtime.getRuntime();
    long max = heap.maxMemory();
    return new Headroom(clock, () -> max - heap.totalMemory() + heap.freeMemory(), heap::gc);
  }

  boolean isShort() {
    return isInReserve() && (clock.getAsLong() < collectAt || staysShort());
  }

  void report(StatusItem.Builder status) {
    status.counter("memory_shortages", shortages);
  }

  private boolean isInReserve() {
    return unusedBytes.getAsLong() < RESERVE_BYTES;
  }

  private boolean staysShort() {
    long start = clock.getAsLong();
    collector.run();
    long end = clock.getAsLong();
    collectAt = end + Math.max(LEAST_REST_MILLIS, REST_FACTOR * (end - start));
    if (!isInReserve()) {
      return false;
    }
    shortages++;
    if (end >= warnAt) {
      warnAt = end + WARN_EVERY_MILLIS;
      LOG.warn("Memory is short, so new work is limited. If this lasts, raise -Xmx in JAVA_OPTS.");
    }
    return true;
  }
}
