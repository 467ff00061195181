package org.lanspan.reactor.internal;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.common.limit.MemoryBudget;
import org.osgi.service.component.annotations.Component;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The memory budget of this JVM: the heap, less a reserve for short-lived work. Garbage counts as
 * used until it has been collected, so nothing grows into the reserve between two collections.
 *
 * <p>Only a full collection can tell garbage from a shortage. It stops every thread, so the loop
 * would gain nothing if another thread asked for it.
 */
@Component(immediate = true)
public final class HeapBudget implements MemoryBudget, StatusSource {
  /** The young generation, the floors of the limits, and a long answer or report being made. */
  static final long RESERVE_BYTES = 7 << 20;

  /** Collections asked for here take at most a tenth of the time. */
  static final int REST_FACTOR = 10;

  private static final Logger LOG = LoggerFactory.getLogger(HeapBudget.class);
  private static final long LEAST_REST_MILLIS = 250;
  private static final long WARN_EVERY_MILLIS = 3_600_000;

  private final LongSupplier clock;
  private final LongSupplier unusedBytes;
  private final Runnable collector;
  private long collectAt = Scheduler.NEVER;
  private long warnAt = Scheduler.NEVER;
  private long shortages;

  HeapBudget(LongSupplier clock, LongSupplier unusedBytes, Runnable collector) {
    this.clock = clock;
    this.unusedBytes = unusedBytes;
    this.collector = collector;
  }

  public HeapBudget() {
    this(
        () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()), HeapBudget::unusedHeap, System::gc);
  }

  @Override
  public boolean isShort() {
    return isInReserve() && (clock.getAsLong() < collectAt || isShortAfterCollection());
  }

  @Override
  public List<StatusItem> status() {
    return List.of(StatusItem.of("server", "loop").counter("memory_shortages", shortages).build());
  }

  private static long unusedHeap() {
    Runtime heap = Runtime.getRuntime();
    return heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
  }

  private boolean isInReserve() {
    return unusedBytes.getAsLong() < RESERVE_BYTES;
  }

  private boolean isShortAfterCollection() {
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
