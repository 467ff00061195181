package org.lanspan.testkit;

import java.util.Comparator;
import java.util.TreeSet;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;

/**
 * A {@link Scheduler} whose time moves only when a test advances it. A task that throws fails the
 * test.
 */
public final class VirtualClock implements Scheduler {
  private record Timer(long due, long order, Runnable task) {}

  private final TreeSet<Timer> timers =
      new TreeSet<>(Comparator.comparingLong(Timer::due).thenComparingLong(Timer::order));
  private long now;
  private long scheduled;
  private boolean memoryShort;

  @Override
  public long now() {
    return now;
  }

  @Override
  public Cancellable after(long delayMillis, Runnable task) {
    Timer timer = new Timer(now + Math.max(0, delayMillis), scheduled++, task);
    timers.add(timer);
    return () -> timers.remove(timer);
  }

  @Override
  public boolean isMemoryShort() {
    return memoryShort;
  }

  public void setMemoryShort(boolean isShort) {
    memoryShort = isShort;
  }

  /** Runs, each at its own time, every task due within this long. */
  public void advance(long millis) {
    long end = now + millis;
    while (!timers.isEmpty() && timers.first().due() <= end) {
      Timer timer = timers.first();
      timers.remove(timer);
      now = timer.due();
      timer.task().run();
    }
    now = end;
  }

  /** How many tasks are waiting, to show that nothing is left behind. */
  public int pendingTimers() {
    return timers.size();
  }
}
